//! Lets a run go on after a panic.

use std::{
    env, fs, panic,
    path::PathBuf,
    sync::{LazyLock, Mutex},
};

use crate::processor_time::abort_after;

/// An input that takes longer is a hang.
const MOST_SECONDS: u8 = 5;

/// The place and the message of the latest panic.
static PANIC: Mutex<(String, String)> = Mutex::new((String::new(), String::new()));

/// Where panics are filed. If it is not given, the first ends the run.
static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let folder = env::var_os("FLALR_FUZZ_FINDINGS")?;
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().expect("every panic has a place");
        let file = place.file().rsplit_once("src/").map_or(place.file(), |(_, file)| file);
        let name = format!("panic-{}-{}", file.replace('/', "-"), place.line());
        *PANIC.lock().unwrap() = (name, format!("{panic}\n"));
    }));
    Some(folder.into())
});

/// Runs `target`. Of the inputs that panic at one place the shortest is kept, beside its message.
pub fn watch(target: crate::Target, data: &[u8]) {
    let folder = FOLDER.as_ref();
    abort_after(MOST_SECONDS);
    let outcome = panic::catch_unwind(|| target(data));
    abort_after(0);
    if let (Err(_), Some(folder)) = (outcome, folder) {
        let (name, message) = PANIC.lock().unwrap().clone();
        let path = folder.join(&name);
        if !path.metadata().is_ok_and(|known| known.len() <= data.len() as u64) {
            fs::write(path, data).unwrap();
            fs::write(folder.join(name + ".txt"), message).unwrap();
        }
    }
}
