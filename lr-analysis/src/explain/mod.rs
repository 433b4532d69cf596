//! Examples and causes of conflicts.
