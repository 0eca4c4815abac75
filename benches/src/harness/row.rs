//! One comparison: flalr's figure, another, their ratio and its target.

use std::fmt;

use super::Timing;

/// Ends the ratio of every row that compares speeds, and of no other.
pub const SPEED_SUFFIX: &str = "× the speed";

#[derive(Clone, Copy)]
pub enum Amount {
    Seconds(f64),
    BytesPerSecond(f64),
    Bytes(f64),
    Count(f64),
    Percent(f64),
}

impl Amount {
    pub fn value(self) -> f64 {
        let (Self::Seconds(x)
        | Self::BytesPerSecond(x)
        | Self::Bytes(x)
        | Self::Count(x)
        | Self::Percent(x)) = self;
        x
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (value, unit) = match *self {
            Self::Seconds(x) if x < 1e-3 => (x * 1e6, "µs"),
            Self::Seconds(x) if x < 1.0 => (x * 1e3, "ms"),
            Self::Seconds(x) => (x, "s"),
            Self::BytesPerSecond(x) => (x / 1e6, "MB/s"),
            Self::Bytes(x) if x < 1e6 => (x / 1e3, "kB"),
            Self::Bytes(x) => (x / 1e6, "MB"),
            Self::Count(x) => return write!(f, "{x:.0}"),
            Self::Percent(x) => return write!(f, "{x:.1}%"),
        };
        write!(f, "{} {unit}", three_digits(value))
    }
}

fn three_digits(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}

#[derive(Clone, Copy)]
enum Target {
    RatioAtLeast(f64),
    RatioAtMost(f64),
    OursAtLeast(Amount),
    OursAtMost(Amount),
}

pub struct Row {
    work: String,
    ours: Amount,
    other_name: String,
    other: Amount,
    ratio: f64,
    suffix: &'static str,
    target: Option<Target>,
}

impl Row {
    /// How many times faster flalr was.
    pub fn speed(work: &str, ours: &Timing, other: &Timing) -> Row {
        Row {
            ratio: other.seconds / ours.seconds,
            suffix: SPEED_SUFFIX,
            ..Row::time(work, ours, other)
        }
    }

    /// [`Row::speed`], shown as the rate at which each read `bytes`.
    pub fn throughput(work: &str, bytes: f64, ours: &Timing, other: &Timing) -> Row {
        let rate = |timing: &Timing| Amount::BytesPerSecond(bytes / timing.seconds);
        Row::amounts(work, rate(ours), &other.name, rate(other))
    }

    /// How many times longer flalr took.
    pub fn time(work: &str, ours: &Timing, other: &Timing) -> Row {
        Row::amounts(
            work,
            Amount::Seconds(ours.seconds),
            &other.name,
            Amount::Seconds(other.seconds),
        )
    }

    /// flalr's amount over another of the same kind.
    pub fn amounts(work: &str, ours: Amount, other_name: &str, other: Amount) -> Row {
        let suffix = match ours {
            Amount::Seconds(_) => "× the time",
            Amount::BytesPerSecond(_) => SPEED_SUFFIX,
            Amount::Bytes(_) => "× the bytes",
            Amount::Count(_) | Amount::Percent(_) => "× as many",
        };
        let ratio = ours.value() / other.value();
        Row {
            work: work.into(),
            ours,
            other_name: other_name.into(),
            other,
            ratio,
            suffix,
            target: None,
        }
    }

    pub fn at_least(self, ratio: f64) -> Row {
        Row { target: Some(Target::RatioAtLeast(ratio)), ..self }
    }

    pub fn at_most(self, ratio: f64) -> Row {
        Row { target: Some(Target::RatioAtMost(ratio)), ..self }
    }

    /// A target for flalr's own amount, whatever the ratio.
    pub fn ours_at_least(self, amount: Amount) -> Row {
        Row { target: Some(Target::OursAtLeast(amount)), ..self }
    }

    /// A limit on flalr's own amount, whatever the ratio.
    pub fn ours_at_most(self, amount: Amount) -> Row {
        Row { target: Some(Target::OursAtMost(amount)), ..self }
    }

    /// `None` if the row has no target.
    pub fn met(&self) -> Option<bool> {
        self.target.map(|target| match target {
            Target::RatioAtLeast(bound) => self.ratio >= bound,
            Target::RatioAtMost(bound) => self.ratio <= bound,
            Target::OursAtLeast(bound) => self.ours.value() >= bound.value(),
            Target::OursAtMost(bound) => self.ours.value() <= bound.value(),
        })
    }

    /// Whether it is one of the speeds that flalr is held to, which the chart shows.
    pub fn is_headline(&self) -> bool {
        self.suffix == SPEED_SUFFIX && self.target.is_some()
    }

    pub const HEADINGS: [&str; 7] =
        ["work", "flalr", "beside", "its figure", "ratio", "target", "result"];

    pub fn cells(&self) -> [String; 7] {
        let target = self.target.map_or_else(String::new, |target| match target {
            Target::RatioAtLeast(bound) => format!("≥ {bound}×"),
            Target::RatioAtMost(bound) => format!("≤ {bound}×"),
            Target::OursAtLeast(bound) => format!("≥ {bound}"),
            Target::OursAtMost(bound) => format!("≤ {bound}"),
        });
        let result = self.met().map_or("", |met| if met { "met" } else { "missed" });
        let ratio = three_digits(self.ratio) + self.suffix;
        let (ours, other) = (self.ours.to_string(), self.other.to_string());
        [self.work.clone(), ours, self.other_name.clone(), other, ratio, target, result.into()]
    }
}
