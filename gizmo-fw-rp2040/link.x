/* Nothing can run from flash while it is written, so the loader copies the whole program to RAM. */

MEMORY {
    /* The last 128 KiB are the player's memory. */
    FLASH : ORIGIN = 0x10000000, LENGTH = 1920K
    RAM   : ORIGIN = 0x20000000, LENGTH = 264K
}

ENTRY(load)

SECTIONS {
    .boot : { KEEP(*(.boot2)) KEEP(*(.loader)) . = ALIGN(4); } > FLASH

    .program : {
        KEEP(*(.vectors))
        *(.text .text.* .rodata .rodata.* .data .data.*)
        . = ALIGN(4);
    } > RAM AT > FLASH

    .bss (NOLOAD) : ALIGN(4) { *(.bss .bss.* .uninit .uninit.*) . = ALIGN(4); } > RAM

    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

__program_in_flash = LOADADDR(.program);
__program = ADDR(.program);
__program_end = ADDR(.program) + SIZEOF(.program);
__bss_end = ADDR(.bss) + SIZEOF(.bss);
__stack = ORIGIN(RAM) + LENGTH(RAM);

ASSERT(__stack - __bss_end >= 32K, "too little RAM is left for the stack")
