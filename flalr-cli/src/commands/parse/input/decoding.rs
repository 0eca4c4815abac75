//! The bytes of inputs to text, with a warning where that may go wrong.

use flalr_gen::{
    Encoding,
    decode::{Decoder, Doubt, by_flag},
};

use crate::output;

/// Decodes one input, or the lines of one file. It warns at most once.
#[derive(Clone)]
pub struct Decoding {
    decoder: Decoder,
    /// Whether the language is defined over UTF-8, so that no other encoding is guessed silently.
    expects_utf8: bool,
    /// Whether the statistics of the text have been looked at.
    has_sampled: bool,
    has_warned: bool,
}

impl Decoding {
    pub fn new(encoding: Option<Encoding>, is_json: bool) -> Self {
        Self {
            decoder: encoding.map_or(Decoder::Guessing, Decoder::Exactly),
            expects_utf8: is_json && encoding.is_none(),
            has_sampled: false,
            has_warned: false,
        }
    }

    /// The same for an argument, which is in the system's encoding and not in that of the files.
    pub fn of_argument(&self) -> Self {
        Self { decoder: Decoder::Guessing, ..*self }
    }

    /// The byte-order mark that a file with none is taken to have.
    pub fn implied_mark(&self) -> &'static [u8] {
        match self.decoder {
            Decoder::Exactly(encoding) => encoding.mark(),
            _ => b"",
        }
    }

    /// The text of `bytes`. `ahead` is what is known to follow them in the file called `name`.
    pub fn text(&mut self, name: &str, bytes: Vec<u8>, ahead: &[u8]) -> String {
        if !self.has_warned
            && let Some(doubt) = self.doubt(&bytes, ahead)
        {
            output::warning(&format!("{name}: {doubt}"));
            self.has_warned = true;
        }
        self.decoder.characters(bytes)
    }

    fn doubt(&mut self, bytes: &[u8], ahead: &[u8]) -> Option<String> {
        let doubt = self.decoder.damage(bytes).or_else(|| self.misfit(bytes, ahead));
        let doubt = doubt.map(|doubt| format!("{doubt}; {}", doubt.cure(by_flag)));
        if self.expects_utf8 && str::from_utf8(bytes).is_err() {
            let rest = doubt.unwrap_or_else(|| "save it as UTF-8".into());
            return Some(format!("JSON is UTF-8, and this is not, so it is no valid JSON: {rest}"));
        }
        doubt
    }

    /// One line says little, so the first that could be misread is judged with those like it.
    fn misfit(&mut self, bytes: &[u8], ahead: &[u8]) -> Option<Doubt> {
        let is_utf8 = |line: &[u8]| str::from_utf8(line).is_ok();
        let is_guessed = matches!(self.decoder, Decoder::Guessing);
        if self.has_sampled || bytes.is_ascii() || is_guessed && is_utf8(bytes) {
            return None;
        }
        self.has_sampled = true;
        let lines = ahead.split_inclusive(|&byte| byte == b'\n');
        let alike = lines.filter(|line| line.ends_with(b"\n") && !(is_guessed && is_utf8(line)));
        let sample: Vec<_> = [bytes, b"\n"].into_iter().chain(alike).collect();
        self.decoder.misfit(&sample.concat())
    }
}
