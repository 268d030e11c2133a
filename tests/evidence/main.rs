//! Checks against material that this project did not make, and does not hold.
//!
//! `INCUNABULA_EVIDENCE` names its folder, `INCUNABULA_TRANSLATOR` the restored 1953 translator's image,
//! `INCUNABULA_UA_SAP` the folder of the real SAP, and `INCUNABULA_SIMH_LGP` and `INCUNABULA_SIMH_I7094` SIMH's simulators.
//! A test whose material is not named is reported as ignored.

#[path = "../support/generate/mod.rs"]
mod generate;
#[path = "../support/mod.rs"]
mod support;

mod abc;
mod act3;
mod g15;
mod ibm704;
mod intercom;
mod laning_zierler;
mod lgp30;
mod neliac;
mod simh;
mod whirlwind;

use incunabula::{Source, registry::Machine};
use libtest_mimic::{Arguments, Trial};
use serde_json::Value;
use std::path::PathBuf;
use std::{env, fs, process::ExitCode};

const EVIDENCE: &str = "INCUNABULA_EVIDENCE";
const TRANSLATOR: &str = "INCUNABULA_TRANSLATOR";
const UA_SAP: &str = "INCUNABULA_UA_SAP";
const SIMH: &str = "INCUNABULA_SIMH_LGP";
const SIMH_7094: &str = "INCUNABULA_SIMH_I7094";

macro_rules! trials {
    ($($test:path: $needs:expr,)*) => {
        vec![$(trial(stringify!($test), $test, &$needs)),*]
    };
}

fn main() -> ExitCode {
    let trials = trials![
        laning_zierler::the_1954_page_is_reproduced: [EVIDENCE],
        laning_zierler::the_manuals_programs_do_what_it_says: [EVIDENCE],
        laning_zierler::runs_of_the_1953_translator_store_the_same_values: [EVIDENCE],
        whirlwind::both_emulators_pass_the_vectors: [EVIDENCE],
        whirlwind::both_arithmetics_pass_the_vectors_of_pa_2_2: [EVIDENCE],
        whirlwind::recovered_tapes_end_as_recorded: [EVIDENCE],
        whirlwind::the_restored_translator_types_the_recorded_text: [EVIDENCE, TRANSLATOR],
        act3::the_manuals_programs_print_its_pages: [EVIDENCE],
        act3::procedures_work_from_files_of_their_own: [EVIDENCE],
        act3::act_v_agrees_where_it_is_a_guide: [EVIDENCE],
        act3::routine_10_4_loads_a_compiled_tape: [EVIDENCE],
        act3::simh_prints_the_same_pages_for_the_manuals_programs: [EVIDENCE, SIMH],
        act3::simh_prints_the_same_pages_for_generated_programs: [SIMH],
        lgp30::both_emulators_pass_the_vectors: [EVIDENCE],
        lgp30::routine_10_4_boots_from_its_tape: [EVIDENCE],
        lgp30::the_floating_point_interpreter_types_what_is_recorded: [EVIDENCE],
        lgp30::blackjack_plays_the_recorded_hands: [EVIDENCE],
        ibm704::both_emulators_pass_the_vectors: [EVIDENCE],
        ibm704::the_self_loading_card_adds_as_a_704_does: [EVIDENCE],
        ibm704::sap_punches_and_lists_what_the_real_one_did: [EVIDENCE],
        ibm704::the_real_sap_runs_as_recorded: [EVIDENCE, UA_SAP],
        ibm704::sap_assembles_the_real_one_to_its_own_deck: [UA_SAP],
        abc::the_manuals_programs_give_their_values: [EVIDENCE],
        abc::max3_translates_as_the_manual_prints_it: [EVIDENCE],
        abc::the_real_sap_assembles_our_translations_to_the_same_cards: [EVIDENCE, UA_SAP],
        neliac::the_examples_run_in_both_representations: [EVIDENCE],
        neliac::the_assembler_of_appendix_e_assembles_appendix_c: [EVIDENCE],
        neliac::the_assembler_of_appendix_e_reports_faulty_symbols: [EVIDENCE],
        neliac::the_simulator_of_appendix_f_compiles_and_adds: [EVIDENCE],
        neliac::the_real_sap_assembles_our_translations_to_the_same_cards: [EVIDENCE, UA_SAP],
        g15::intercom_500_types_every_recorded_run: [EVIDENCE],
        g15::the_machine_test_passes_its_two_tests: [EVIDENCE],
        g15::intercom_1000_types_the_published_banner: [EVIDENCE],
        intercom::the_semantics_types_every_recorded_run: [EVIDENCE],
        intercom::the_semantics_matches_the_table_of_arithmetic: [EVIDENCE],
        intercom::generated_keys_type_what_bendixs_tape_types: [EVIDENCE],
        intercom::the_cases_of_keys_hold_on_bendixs_tape: [EVIDENCE],
        intercom::the_g15_gets_the_704s_result_in_the_experiment: [EVIDENCE],
        intercom::the_three_engines_agree_on_the_recorded_programs: [EVIDENCE],
        intercom::appendix_e_makes_our_cards: [EVIDENCE],
        intercom::appendix_f_prints_our_pages: [EVIDENCE],
        simh::the_704s_vectors_differ_only_as_documented: [SIMH_7094],
        simh::the_lgp30s_vectors_differ_only_as_documented: [SIMH],
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trial(name: &str, test: fn(), needs: &[&str]) -> Trial {
    let missing = needs.iter().find(|variable| env::var_os(variable).is_none());
    if let Some(variable) = missing {
        eprintln!("{name} is skipped: {variable} is not set");
    }
    let run = move || {
        test();
        Ok(())
    };
    Trial::test(name, run).with_ignored_flag(missing.is_some())
}

fn path(name: &str) -> PathBuf {
    PathBuf::from(env::var_os(EVIDENCE).expect(EVIDENCE)).join(name)
}

fn text(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap_or_else(|error| panic!("{}: {error}", path(name).display()))
}

fn records(name: &str) -> Vec<Value> {
    let records: Vec<Value> = text(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!records.is_empty(), "{name} is empty");
    records
}

fn passes_its_vectors(machine: &dyn Machine) {
    let source = Source::new("vectors.jsonl", &text(&format!("{}/vectors.jsonl", machine.name())));
    for (_, engine) in support::ENGINES {
        for (id, differences) in machine.check_vectors(&source, engine).unwrap() {
            assert!(differences.is_empty(), "{id} on {engine:?}: {differences:?}");
        }
    }
}
