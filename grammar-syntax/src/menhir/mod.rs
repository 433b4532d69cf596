use crate::builder::Builder;
use crate::{Dialect, Generator, Syntax};

pub(crate) fn read(text: &str, dialect: Dialect) -> Syntax {
    Builder::new(text, dialect).finish()
}

pub(crate) fn generator(_: Dialect) -> &'static Generator {
    &Generator::POSIX
}
