//! Expansion of parameterised and inlined rules into productions.
