//! Pictures for notebooks.

use flalr_report::model::{Picture, TooLarge};

const MOST_NODES_AND_EDGES: usize = 5_000;

/// Nothing if the picture is too large, and a notebook then shows the `repr`.
pub fn svg(draw: impl FnOnce(&mut Picture) -> Result<(), TooLarge>) -> Option<String> {
    let mut picture = Picture::new(&[], MOST_NODES_AND_EDGES);
    draw(&mut picture).ok()?;
    Some(picture.svg().to_string())
}
