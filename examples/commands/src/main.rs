//! Typed commands from loose English. An ambiguous one gives its readings, best first.
//!
//! `cargo run -p commands -- remind me to call mum at 5 on friday`

#![forbid(unsafe_code)]

use std::{env, process::ExitCode};

mod commands {
    use super::{hour, Command, When};

    flalr_runtime::include_grammar!("commands");
}

#[derive(Debug, PartialEq)]
enum Command<'input> {
    Remind { task: &'input str, when: When },
    Timer { minutes: u32 },
}

#[derive(Debug, Default, PartialEq)]
struct When {
    day: Option<String>,
    /// From 0 to 23.
    hour: Option<u32>,
}

/// The hour of the day, where `half` is 0 before noon and 12 after it.
fn hour(on_the_clock: u32, half: u32) -> Result<u32, String> {
    match on_the_clock {
        1..=12 => Ok(on_the_clock % 12 + half),
        13..=23 if half == 12 => Ok(on_the_clock),
        _ => Err(format!("there is no {on_the_clock} o'clock")),
    }
}

fn main() -> ExitCode {
    let text = env::args().skip(1).collect::<Vec<_>>().join(" ");
    let forest = match commands::parse(&text) {
        Ok(forest) => forest,
        Err(rejection) => {
            eprintln!("{rejection}");
            return ExitCode::FAILURE;
        }
    };
    // A reading whose action fails, such as 17 in the morning, is passed over.
    for reading in commands::values_of(&forest).flatten().take(5) {
        println!("{:.3}  {:?}", reading.degree, reading.value);
        for doubt in reading.mistakes.iter().filter_map(|mistake| mistake.message()) {
            println!("       {doubt}");
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::{commands, Command, When};

    fn readings(text: &str) -> Vec<(f64, Command<'_>)> {
        let forest = commands::parse(text).unwrap();
        commands::values_of(&forest).flatten().map(|each| (each.degree, each.value)).collect()
    }

    fn on_friday(task: &str, hour: Option<u32>) -> Command<'_> {
        Command::Remind { task, when: When { day: Some("friday".into()), hour } }
    }

    #[test]
    fn readings_come_best_first() {
        let readings = readings("Please remind me to call mum at 5 on Friday.");
        assert_eq!(readings[0], (0.9, on_friday("call mum", Some(17))));
        assert_eq!(readings[1], (0.4, on_friday("call mum", Some(5))));
        assert!(readings.contains(&(0.3, on_friday("call mum at 5", None))));
    }

    #[test]
    fn an_impossible_hour_is_no_reading() {
        let readings = readings("on friday at 17 remind me to run");
        assert_eq!(readings[0], (0.9, on_friday("run", Some(17))));
        assert!(readings.iter().all(|(degree, _)| *degree != 0.4));
    }

    #[test]
    fn a_plain_command_has_one_reading() {
        assert_eq!(readings("set a timer for 10 minutes"), [(1.0, Command::Timer { minutes: 10 })]);
    }
}
