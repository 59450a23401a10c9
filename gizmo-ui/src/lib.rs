//! A 16x8 LED matrix with buttons and pots: glyphs, scrolling text, widgets and an HT16K33 driver
#![no_std]
