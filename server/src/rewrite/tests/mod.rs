mod convert;
mod transformed;
