/* simavr as a bare processor. Its peripherals and its interrupt logic are cut out, and every
 * access to an I/O register goes to Rust instead. mod.rs documents each function. */

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <avr_watchdog.h>
#include <sim_avr.h>
#include <sim_core.h>

enum { RJMP_TO_ITSELF = 0xCFFF, SPMCSR = 0x57 };
enum stop { STOP_PAUSED, STOP_INTERRUPTIBLE, STOP_HALTED, STOP_RESTARTED, STOP_CRASHED };

struct bus {
    void *context;
    uint8_t (*read)(void *context, uint64_t now, uint16_t address);
    /* Returns the cycles for which the write stalls the processor. */
    uint8_t (*write)(void *context, uint64_t now, uint16_t address, uint8_t value, uint8_t mask);
};

struct cpu {
    avr_io_t peripheral; /* First, so that its address is the whole struct's. */
    avr_t *avr;
    struct bus bus;
    uint64_t until;
    uint16_t lowest_sp;
    uint8_t sp_halves_written;
    bool stops_at_reads;
    bool has_started;
    uint64_t last_wdr;
};

static uint16_t opcode(const avr_t *avr) {
    return avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8;
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *param) {
    struct cpu *cpu = param;
    if (cpu->stops_at_reads) cpu->until = avr->run_cycle_count = 0;
    return cpu->bus.read(cpu->bus.context, avr->cycle, address);
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    struct cpu *cpu = param;
    /* simavr has SBI and CBI write a whole register, but the chip writes one bit. */
    bool is_one_bit = (opcode(avr) & 0xFD00) == 0x9800;
    uint8_t mask = is_one_bit ? 1 << (opcode(avr) & 7) : 0xFF;
    avr->cycle += cpu->bus.write(cpu->bus.context, avr->cycle, address, value, mask);
    /* simavr's SPM instruction looks for its command here. */
    if (address == SPMCSR) avr->data[address] = value;
    /* The write may have set an earlier alarm or raised an interrupt. */
    cpu->until = avr->run_cycle_count = 0;
}

/* The stack pointer is written in halves, in either order, and means nothing in between. */
static void on_sp_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    struct cpu *cpu = param;
    avr->data[address] = value;
    cpu->sp_halves_written |= address == R_SPL ? 1 : 2;
    if (cpu->sp_halves_written == 3) {
        uint16_t sp = avr->data[R_SPL] | avr->data[R_SPH] << 8;
        cpu->sp_halves_written = 0;
        if (sp < cpu->lowest_sp) cpu->lowest_sp = sp;
    }
}

/* simavr offers the WDR and SPM instructions to each peripheral until one returns 0. */
static int on_instruction(avr_io_t *peripheral, uint32_t request, void *param) {
    (void)param;
    if (request != AVR_IOCTL_WATCHDOG_RESET) return -1;
    ((struct cpu *)peripheral)->last_wdr = peripheral->avr->cycle;
    return 0;
}

/* simavr carries out a wild access before it reports it, so each memory gets its whole range. */
static void widen(uint8_t **memory, size_t used, size_t range) {
    uint8_t *wide = calloc(range, 1);
    if (!wide) abort();
    memcpy(wide, *memory, used);
    free(*memory);
    *memory = wide;
}

struct cpu *cpu_new(const char *chip, const uint8_t *flash, size_t flash_size,
                    const uint8_t *ram, size_t ram_size) {
    avr_t *avr = avr_make_mcu_by_name(chip);
    struct cpu *cpu = calloc(1, sizeof *cpu);
    if (!avr || !cpu || avr_init(avr) != 0) abort();
    *cpu = (struct cpu){.avr = avr, .lowest_sp = avr->ramend};
    cpu->peripheral = (avr_io_t){.kind = "wdr", .ioctl = on_instruction};
    avr_register_io(avr, &cpu->peripheral);

    size_t ram_start = avr->ramend + 1 - ram_size;
    widen(&avr->flash, avr->flashend + 1, 1 << 24);
    widen(&avr->data, avr->ramend + 1, 1 << 16);
    if (flash_size > avr->flashend + 1) avr->flashend = 0xFFFF; /* See Image::uncompacted, Flash. */
    memcpy(avr->flash, flash, flash_size);
    memcpy(avr->data + ram_start, ram, ram_size);
    memcpy(avr->data, ram, 32); /* The working registers start as garbage too. */

    memset(avr->io, 0, sizeof avr->io);
    for (size_t io = 0; io < MAX_IOs && AVR_IO_TO_DATA(io) < ram_start; io++) {
        size_t address = AVR_IO_TO_DATA(io);
        avr->io[io].r.param = avr->io[io].w.param = cpu;
        if (address == R_SPL || address == R_SPH) {
            avr->io[io].w.c = on_sp_write;
        } else if (address != R_SREG && address != avr->rampz && address != avr->eind) {
            avr->io[io].r.c = on_read;
            avr->io[io].w.c = on_write;
        }
    }
    return cpu;
}

void cpu_copy(struct cpu *to, const struct cpu *from) {
    avr_t *avr = to->avr;
    if (avr->ramend != from->avr->ramend) abort();
    memcpy(avr->data, from->avr->data, avr->ramend + 1);
    memcpy(avr->sreg, from->avr->sreg, sizeof avr->sreg);
    memcpy(avr->flash, from->avr->flash, 2); /* The trap at the reset vector. */
    avr->pc = from->avr->pc;
    avr->cycle = from->avr->cycle;
    avr->state = from->avr->state;
    avr->interrupt_state = from->avr->interrupt_state;
    to->lowest_sp = from->lowest_sp;
    to->sp_halves_written = from->sp_halves_written;
    to->has_started = from->has_started;
    to->last_wdr = from->last_wdr;
}

void cpu_free(struct cpu *cpu) {
    avr_terminate(cpu->avr);
    free(cpu->avr);
    free(cpu);
}

enum stop cpu_run(struct cpu *cpu, const struct bus *bus, uint64_t until, bool is_requested) {
    avr_t *avr = cpu->avr;
    cpu->bus = *bus;
    cpu->until = until;
    if (!cpu->has_started) {
        /* Take the reset vector, then make it a trap. */
        cpu->has_started = true;
        avr->run_cycle_count = 1;
        avr->pc = avr_run_one(avr);
        avr->flash[0] = RJMP_TO_ITSELF & 0xFF;
        avr->flash[1] = RJMP_TO_ITSELF >> 8;
    }
    while (avr->cycle < cpu->until) {
        /* Whenever the I flag rises simavr makes this negative, and comes back here. The chip
         * then runs one more instruction before it takes an interrupt. */
        bool owes_instruction = avr->interrupt_state < 0;
        bool is_due = is_requested && avr->sreg[S_I];
        if (is_due && !owes_instruction) return STOP_INTERRUPTIBLE;
        avr->interrupt_state = 0;
        if (avr->state == cpu_Sleeping) {
            avr->cycle = until;
        } else if (avr->state == cpu_Running) {
            avr->run_cycle_count = is_due ? 1 : until - avr->cycle;
            avr->pc = avr_run_one(avr);
        }
        if (avr->state == cpu_Crashed || avr->pc > avr->flashend) return STOP_CRASHED;
    }
    if (opcode(avr) != RJMP_TO_ITSELF) return STOP_PAUSED;
    return avr->pc == 0 ? STOP_RESTARTED : STOP_HALTED;
}

void cpu_reset(struct cpu *cpu, uint32_t address) {
    avr_t *avr = cpu->avr;
    memset(avr->sreg, 0, sizeof avr->sreg);
    avr->data[R_SPL] = avr->ramend & 0xFF;
    avr->data[R_SPH] = avr->ramend >> 8;
    avr->pc = address;
}

enum stop cpu_run_bootloader(struct cpu *cpu, const struct bus *bus, uint64_t until) {
    avr_t *avr = cpu->avr;
    cpu->bus = *bus;
    cpu->until = until;
    while (avr->cycle < cpu->until) {
        avr->run_cycle_count = 1;
        avr->pc = avr_run_one(avr);
        if (avr->state != cpu_Running || avr->pc > avr->flashend) return STOP_CRASHED;
        if (avr->pc == 0) {
            cpu->lowest_sp = avr->ramend;
            return STOP_RESTARTED;
        }
    }
    return STOP_PAUSED;
}

bool cpu_run_to_access(struct cpu *cpu, const struct bus *bus) {
    enum { PATIENCE = 16000000 };
    cpu->stops_at_reads = true;
    cpu_run(cpu, bus, cpu->avr->cycle + PATIENCE, false);
    cpu->stops_at_reads = false;
    return cpu->avr->sreg[S_I];
}

void cpu_interrupt(struct cpu *cpu, uint8_t vector) {
    avr_t *avr = cpu->avr;
    /* Four cycles, or five with a three-byte return address; as many again to wake up. */
    int cycles = 2 + _avr_push_addr(avr, avr->pc);
    avr->cycle += avr->state == cpu_Sleeping ? 2 * cycles : cycles;
    avr->state = cpu_Running;
    avr->sreg[S_I] = 0;
    avr->pc = vector * avr->vector_size;
}

uint64_t cpu_cycle(const struct cpu *cpu) { return cpu->avr->cycle; }
uint64_t cpu_last_wdr(const struct cpu *cpu) { return cpu->last_wdr; }
uint32_t cpu_pc(const struct cpu *cpu) { return cpu->avr->pc; }
uint16_t cpu_lowest_sp(const struct cpu *cpu) { return cpu->lowest_sp; }
