//! Code that only some grammars need.

use core::{any::Any, fmt, panic::RefUnwindSafe};

/// A table of functions of a higher layer. Nothing else leads to them, so the linker drops them from
/// a program whose grammars have no such link.
#[derive(Clone, Copy)]
pub struct Link(pub &'static (dyn Any + Sync + RefUnwindSafe));

impl Link {
    /// The functions, which the caller knows to be a `T`.
    pub fn get<T: Any>(self) -> &'static T {
        (self.0 as &dyn Any).downcast_ref().expect("each link has one type")
    }
}

/// A field of the tables has only one link to choose from.
impl PartialEq for Link {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Link")
    }
}
