//! The reader, through its public interface.

mod guesses;
mod layouts;
