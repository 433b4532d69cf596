use crate::builder::Builder;
use crate::{Dialect, Generator, Syntax};

pub(crate) fn read(text: &str) -> Syntax {
    Builder::new(text, Dialect::Happy).finish()
}

pub(crate) fn generator() -> &'static Generator {
    &Generator::POSIX
}
