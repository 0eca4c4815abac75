//! The reading that fits a type.

use serde::de::DeserializeOwned;

use crate::{Error, Mended, Mender, edits};

/// The best reading of `text` that is a `T`: [`Mender::from_str`] with the default settings.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Address { zip: String }
///
/// let address: Address = flalr_json::from_str("{zip: 01234}")?;
/// assert_eq!(address.zip, "01234");
/// # Ok::<(), flalr_json::Error>(())
/// ```
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    Mender::new().from_str(text)
}

impl Mender {
    /// The first of the [`readings`](Self::readings) of `text` that is a `T`.
    ///
    /// Where a reading has put several values in an array, it also fits if just one of them does.
    pub fn from_str<T: DeserializeOwned>(&self, text: &str) -> Result<T, Error> {
        let best = self.mend(text)?;
        fit(&best).or_else(|error| {
            let others = self.other_readings(text, &best);
            others.iter().find_map(|reading| fit(reading).ok()).ok_or(error)
        })
    }
}

fn fit<T: DeserializeOwned>(reading: &Mended) -> Result<T, Error> {
    let as_a_whole = serde_json::from_str(&reading.json);
    if as_a_whole.is_ok() || !edits::joins_values(&reading.mistakes) {
        return as_a_whole.map_err(|error| Error::WrongType(error.to_string()));
    }
    let mut values = Vec::from_iter(edits::elements(&reading.json).map(edits::without_blanks));
    values.dedup();
    let mut fitting = values.iter().filter_map(|value| serde_json::from_str(value).ok());
    match (fitting.next(), fitting.next()) {
        (Some(value), None) => Ok(value),
        (Some(_), Some(_)) => Err(Error::WrongType("it has several such values, not one".into())),
        (None, _) => as_a_whole.map_err(|error| Error::WrongType(error.to_string())),
    }
}
