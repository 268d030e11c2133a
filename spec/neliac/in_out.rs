//! NEL-R14: the checks of an IOH statement.

use super::expression::Checked;
use super::parse::{Node, Reader, Rule};
use super::syntax::{Action, INPUT_TAPE, Unit};

impl Reader<'_> {
    pub(super) fn input_output(&mut self, node: &Node) -> Checked<Action> {
        let is_item = |part: &Node| !matches!(part.as_rule(), Rule::comma | Rule::open | Rule::close);
        let [direction, number, tape, list @ ..] = &node.clone().into_inner().filter(is_item).collect::<Vec<_>>()[..]
        else {
            return Err(None);
        };
        let unit = Unit {
            format: self.integer(number, 0..=999, "NEL-R14", "the number of a format")?,
            tape: self.integer(tape, 0..=INPUT_TAPE, "NEL-R14", "the number of a tape")?,
        };
        let (reads, name) = (direction.as_rule() == Rule::read, format!("format {}", unit.format));
        let note = match self.program.formats.get(&unit.format) {
            None => Some(self.fault("NEL-R16", number, format!("there is no {name}, so this statement would stop the run")).help("formats follow the word CONTROL, after a flowchart").into_warning()),
            Some(format) if !format.has_fields_for(list.len()) => Some(self.fault("NEL-R16", number, format!("{name} has too few fields for this list, and none in the part that is repeated"))),
            Some(format) => format.lost_character().filter(|_| !reads && unit.tape == 0).map(|lost| {
                let message = format!("{name} starts a line with `{lost}`, which is not printed: the first character controls the carriage");
                self.fault("NEL-R17", number, message).help("start the line with a blank").into_warning()
            }),
        };
        self.notes.extend(note);

        if !reads {
            return Ok(Action::Print(
                unit,
                list.iter()
                    .filter_map(|item| {
                        let value = self.expression(item);
                        self.kept(value)
                    })
                    .collect(),
            ));
        }
        let target = |item: &Node| {
            let target = if item.as_rule() == Rule::variable {
                self.variable(item)
            } else {
                Err(Some(self.fault("NEL-R14", item, "only a variable can be read")))
            };
            self.kept(target)
        };
        Ok(Action::Read(unit, list.iter().filter_map(target).collect()))
    }
}
