//! What an Intercom program does, in each dialect. They share their commands' names, and little that happens.

pub mod g15;
pub mod ibm704;
