/* A program of known behaviour, by which the emulator itself is tested. The first MIDI byte that
 * it receives names a probe, and it answers on MIDI Out. */

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/delay.h>

#ifdef PORTH
#define USART_EMPTY_vect USART0_UDRE_vect
#define BACK (PING & _BV(5))
#define PULL_UP_BACK() (PORTG |= _BV(5))
#define RAISE_GATE() (DDRH |= _BV(5), PORTH |= _BV(5))
#define LIGHT_RED() (DDRH |= _BV(4))
#else
#define USART_EMPTY_vect USART_UDRE_vect
#define BACK (PIND & _BV(4))
#define PULL_UP_BACK() (PORTD |= _BV(4))
#define RAISE_GATE() (DDRB |= _BV(0), PORTB |= _BV(0))
#define LIGHT_RED() (DDRD |= _BV(7))
#endif

/* Reports how many cycles some statements take, and a few more. */
#define TIME(statements) do { TCNT1 = 0; statements; put_word(TCNT1); } while (0)

static void put(uint8_t byte) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = byte;
}

static void put_word(uint16_t word) {
    put(word);
    put(word >> 8);
}

static void echo_with_errors(void) {
    for (;;) {
        loop_until_bit_is_set(UCSR0A, RXC0);
        uint8_t errors = UCSR0A & (_BV(FE0) | _BV(DOR0));
        put(UDR0);
        if (errors) put(errors);
    }
}

static uint8_t twi(uint8_t command) {
    TWCR = _BV(TWINT) | _BV(TWEN) | command;
    loop_until_bit_is_set(TWCR, TWINT);
    return TWSR;
}

/* Sends bytes, the address first, and returns the last status. */
static uint8_t transfer(const char *bytes, uint8_t length) {
    uint8_t status = twi(_BV(TWSTA));
    while (length--) {
        TWDR = *bytes++;
        status = twi(0);
    }
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
    return status;
}

static void convert(uint8_t input) {
    ADMUX = _BV(REFS0) | input;
    TIME(ADCSRA = _BV(ADEN) | _BV(ADSC) | 7; loop_until_bit_is_clear(ADCSRA, ADSC));
    put_word(ADC);
}

ISR(TIMER1_COMPA_vect) {
    OCR1A += 51200;
    UDR0 = 0xF8;
}

ISR(USART_EMPTY_vect, ISR_NAKED) { reti(); }

static void __attribute__((noinline)) take_stack(uint16_t bytes) {
    volatile uint8_t *frame = __builtin_alloca(bytes);
    frame[0] = 0;
}

int main(void) {
    UCSR0B = 0;
    UCSR0A = 0;
    UBRR0 = 31;
    UCSR0B = _BV(RXEN0) | _BV(TXEN0);
    TCCR1B = _BV(CS10);
    TWBR = 12;
    loop_until_bit_is_set(UCSR0A, RXC0);
    switch (UDR0) {
    case 'o':
        _delay_us(1700);
        break;
    case 'i':
        put_word(transfer("\xE0\x21", 2));
        transfer("\xE0\x00\x01\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x80", 18);
        transfer("\xE0\x81", 2);
        transfer("\xE0\xE3", 2);
        put_word(transfer("\xC6", 1));
        transfer("\xC6\x0F\xFF", 3);
        TIME(transfer("\xC4\x40\x66\x60", 4));
        break;
    case 'a':
        convert(0);
        convert(1);
        break;
    case 'e':
        eeprom_write_byte((uint8_t *)5, eeprom_read_byte((uint8_t *)0));
        eeprom_write_byte((uint8_t *)6, 0x42);
        break;
    case 'p':
        put(!!BACK);
        PULL_UP_BACK();
        _delay_ms(1);
        put(!!BACK);
        _delay_ms(2);
        put(!!BACK);
        LIGHT_RED();
        RAISE_GATE();
        break;
    case 't':
        OCR1A = TCNT1 + 1000;
        TIFR1 = _BV(OCF1A);
        TIMSK1 = _BV(OCIE1A);
        sei();
        break;
    case 'f':
        _delay_ms(5);
        put(TIFR1 & 7);
        TIFR1 = _BV(OCF1A);
        put(TIFR1 & 7);
        __asm__ volatile("sbi %0, %1" ::"I"(_SFR_IO_ADDR(TIFR1)), "I"(TOV1));
        put(TIFR1 & 7);
        break;
    case 'l':
        TIME(__asm__ volatile("sei\n nop\n nop\n cli"));
        _delay_ms(1);
        UCSR0B |= _BV(UDRIE0);
        TIME(__asm__ volatile("sei\n nop\n nop\n cli"));
        break;
    case 's':
        take_stack(300);
        break;
    case 'S':
        take_stack(RAMEND - RAMSTART - 10);
        break;
    case 'H':
        for (;;) {}
    case 'R':
        TIMSK1 = _BV(TOIE1);
        sei();
        break;
    case 'W':
        *(volatile uint8_t *)0x8000 = 0;
        break;
    case 'U':
        UDR0 = 1, UDR0 = 2, UDR0 = 3;
        break;
    }
    echo_with_errors();
}
