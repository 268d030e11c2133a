//! IBM-6.4: the printer, with the SHARE control panel.

use crate::spec::ibm704::bcd;
use crate::spec::ibm704::media::Card;
use crate::spec::run::{Page, PageClosed};

pub struct Printer<'a, 'p> {
    page: &'a mut Page<'p>,
    /// The line under the wheels, which a later image may still add to.
    line: Option<[char; 120]>,
    /// The sense hubs that have been pulsed for the next image, with hub 1 in the lowest bit.
    hubs: u16,
    /// Blank lines that are to follow the present one.
    after: usize,
    /// Hub 7 has been pulsed, and SPT has not yet seen it.
    pub entry: bool,
}

impl<'a, 'p> Printer<'a, 'p> {
    pub fn new(page: &'a mut Page<'p>) -> Self {
        Printer { page, line: None, hubs: 0, after: 0, entry: false }
    }

    pub fn pulse(&mut self, hub: u64) {
        self.hubs |= 1 << (hub - 1);
        self.entry |= hub == 7;
    }

    /// `None` is a select with no CPY, which only moves the paper.
    pub fn print(&mut self, image: Option<&Card>) -> Result<(), PageClosed> {
        let hubs = std::mem::take(&mut self.hubs);
        let pulsed = |hub: u16| hubs >> (hub - 1) & 1 == 1;
        if !pulsed(5) && !pulsed(9) {
            self.finish()?;
            self.page.print(if pulsed(1) {
                "\u{c}"
            } else if pulsed(2) || pulsed(4) {
                "\n"
            } else {
                ""
            })?;
        }
        self.after = self.after.max(usize::from(pulsed(3)) + 2 * usize::from(pulsed(6)));
        let wheels = &mut self.line.get_or_insert([' '; 120])[if pulsed(9) || pulsed(10) { 72 } else { 0 }..];
        for (wheel, &column) in
            wheels.iter_mut().zip(image.iter().flat_map(|card| &card.0[..72])).filter(|(_, column)| **column != 0)
        {
            *wheel = bcd::punched(column).and_then(bcd::character).unwrap_or('\u{fffd}');
        }
        Ok(())
    }

    /// Puts out the line that is waiting. This must end every run.
    pub fn finish(&mut self) -> Result<(), PageClosed> {
        let Some(line) = self.line.take() else { return Ok(()) };
        self.page.print(&format!(
            "{}{}",
            String::from_iter(line).trim_end(),
            "\n".repeat(1 + std::mem::take(&mut self.after))
        ))
    }
}
