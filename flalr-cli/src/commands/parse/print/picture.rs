//! `--format svg` and `--format dot`.

use flalr_report::model::{Picture, TooLarge};

use super::{Input, Outcome, Printer, text};

/// The picture of an outcome, or why there is none.
pub fn draw(printer: &Printer, input: &Input, outcome: &Outcome) -> Result<Picture, String> {
    let origin = input.origin.to_string();
    let is_file = input.origin.file.is_some() && input.origin.line.is_none();
    let subject = input.text.as_deref().filter(|_| !is_file).unwrap_or(&origin);
    let picture = |result: &str| Picture::new(&[subject, result], printer.max_picture_size);
    let parses = match outcome {
        Outcome::Accepted(parses) => parses.as_ref(),
        Outcome::Rejected(rejection) => return Ok(picture(&format!("rejected: {rejection}"))),
        Outcome::OverLimit(error) => return Err(error.clone()),
    };

    let mut picture = picture(&text::summary(printer.grading, parses));
    let drawn = if printer.draws_forest {
        picture.add_forest(parses.forest().ok_or("only `--engine glr` builds a forest to draw")?)
    } else {
        parses.trees().take(printer.trees).try_for_each(|tree| picture.add_tree(&tree))
    };
    drawn.map(|()| picture).map_err(|TooLarge| {
        format!(
            "the picture would pass the limit of {} nodes and edges; draw a shorter input or \
             fewer trees, or raise --max-picture-size",
            printer.max_picture_size
        )
    })
}
