use crate::builder::Builder;
use crate::{Dialect, Generator, Syntax};

pub(crate) fn read(text: &str, _: &crate::ReadOptions) -> Syntax {
    Builder::new(text, Dialect::Lemon).finish()
}

pub(crate) fn generator() -> &'static Generator {
    &Generator::POSIX
}
