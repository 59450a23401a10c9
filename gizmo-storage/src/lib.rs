//! Checked records in a small EEPROM, saved in the background and safe against power cuts
#![no_std]
