include "views.pxi"

ctypedef unsigned long Word

cdef extern from *:
    """
    #define td_highest_bit(word) (63 - __builtin_clzl(word))
    #define td_bit(index) (1UL << ((index) & 63))
    #define td_bits_below(index) (td_bit(index) - 1)
    #define td_drop_lowest(word) ((word) & ((word) - 1))
    #define td_wrapping_add(a, b) ((unsigned long) (a) + (unsigned long) (b))
    #define td_wrapping_mul(a, b) ((unsigned long) (a) * (unsigned long) (b))
    #define td_high_mul(a, b) ((unsigned long) (((unsigned __int128) (a) * (b)) >> 64))
    #define td_signed(word) ((long) (word))
    #define td_unsigned(value) ((unsigned long) (value))
    static inline unsigned long td_mix(unsigned long state, unsigned long word) {
        unsigned long mixed = (state ^ word) * 0x9E3779B97F4A7C15UL;
        return mixed ^ (mixed >> 32);
    }
    """
    int lowest_bit "__builtin_ctzl"(Word word) noexcept
    int highest_bit "td_highest_bit"(Word word) noexcept
    int popcount "__builtin_popcountl"(Word word) noexcept
    Word bit "td_bit"(long index) noexcept
    Word bits_below "td_bits_below"(long index) noexcept
    Word drop_lowest "td_drop_lowest"(Word word) noexcept
    Word wrapping_add "td_wrapping_add"(Word a, Word b) noexcept
    Word wrapping_mul "td_wrapping_mul"(Word a, Word b) noexcept
    Word high_mul "td_high_mul"(Word a, Word b) noexcept
    long signed_of "td_signed"(Word word) noexcept
    Word word_of "td_unsigned"(long value) noexcept
    Word mix "td_mix"(Word state, Word word) noexcept

cdef extern from "Python.h":
    int check_signals "PyErr_CheckSignals"() except -1
