//! Running the stepper outside the kernel.

mod normal_order;

pub use normal_order::Normalizer;
