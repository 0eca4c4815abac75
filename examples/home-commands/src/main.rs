//! `home-commands INTENTS.json [--threshold DEGREE]` prints the intent of each line of its input.
//!
//! `echo 'um, turn the lights off' | cargo run -p home-commands -- examples/home-commands/intents.json`

use std::{
    env,
    error::Error,
    fs,
    io::{self, BufRead, Write},
    process::ExitCode,
};

use home_commands::{Reading, Recogniser, THRESHOLD};
use serde_json::json;

const USAGE: &str =
    "usage: home-commands INTENTS.json [--threshold DEGREE], with DEGREE from 0 to 1";

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let (path, threshold) = match &arguments[..] {
        [path] if path != "--help" => (path, Some(THRESHOLD)),
        [path, flag, degree] if flag == "--threshold" => {
            (path, degree.to_str().and_then(|degree| degree.parse().ok()))
        }
        _ => return Err(USAGE.into()),
    };
    let threshold = threshold.filter(|degree| (0.0..=1.0).contains(degree)).ok_or(USAGE)?;
    let recogniser =
        fs::read_to_string(path).map_err(Into::into).and_then(|it| Recogniser::new(&it));
    let recogniser = recogniser.map_err(|error| format!("{}: {error}", path.display()))?;

    let mut output = io::stdout().lock();
    for line in io::stdin().lock().split(b'\n') {
        let line = line?;
        let reading =
            recogniser.recognise(String::from_utf8_lossy(&line).trim_start_matches('\u{feff}'));
        let degree = reading.as_ref().map_or(0.0, |reading| reading.degree);
        let (intent, slots) = match reading.filter(|_| degree >= threshold) {
            Some(Reading { intent, slots, .. }) => (json!(intent), json!(slots)),
            None => (json!(null), json!({})),
        };
        writeln!(
            output,
            r#"{{"intent": {intent}, "slots": {slots}, "degree": {}}}"#,
            json!(degree)
        )?;
    }
    Ok(())
}
