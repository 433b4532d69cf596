//! Attribute grammars.

#[derive(Debug)]
pub struct AttributeGrammar {}
