//! A grammar's tables with the caller's settings.

use alloc::sync::Arc;
use core::fmt;

use crate::{
    base::Settings,
    tables::{Actions, Link, Tables},
};

/// What a [`Parser`](crate::Parser) consists of. It is cheap to clone.
#[derive(Clone)]
pub struct Setup {
    tables: Storage,
    /// The caller's settings.
    pub settings: Settings,
    /// The general driver, if the tables or a minimum degree need it.
    pub general: Option<Link>,
    /// What totals a forest, if the tables or the caller chose the algebra `sum`.
    pub totaller: Option<Link>,
}

#[derive(Clone)]
enum Storage {
    Static(&'static Tables),
    Shared(Arc<Tables>),
}

impl Setup {
    /// Generated tables, with the default settings.
    pub const fn from_static(tables: &'static Tables) -> Self {
        let settings = Settings::new(tables.grammar.algebra);
        let (general, totaller) = (tables.general, tables.totaller);
        Self { settings, general, totaller, tables: Storage::Static(tables) }
    }

    /// Tables built at run time, with the default settings.
    pub fn from_tables(tables: Tables) -> Self {
        let settings = Settings::new(tables.grammar.algebra);
        let (general, totaller) = (tables.general, tables.totaller);
        Self { settings, general, totaller, tables: Storage::Shared(Arc::new(tables)) }
    }

    /// Goes on with another copy of the tables, which parses alike.
    pub fn replace_tables(&mut self, tables: Tables) {
        self.tables = Storage::Shared(Arc::new(tables));
    }

    /// The actions that the minimum degree leaves on.
    #[inline]
    pub(crate) fn actions(&self) -> Actions<'_> {
        Actions { tables: self.tables(), cutoff: self.settings.min_degree }
    }

    /// The tables.
    #[inline(always)]
    pub fn tables(&self) -> &Tables {
        match &self.tables {
            Storage::Static(tables) => tables,
            Storage::Shared(tables) => tables,
        }
    }

    /// The state in which a parse from the chosen start symbol begins.
    pub fn entry(&self) -> u32 {
        self.tables().automaton.entries.get(self.settings.start)
    }
}

impl fmt::Debug for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.settings.fmt(f)
    }
}
