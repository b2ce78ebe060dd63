/* Tells whether this processor has the instructions of x86-64-v3, for which the wheel is compiled.
 *
 * It is in C, and compiled for every x86-64 processor, since any Rust code of the wheel may use them already.
 */

#include <cpuid.h>
#include <stdbool.h>
#include <stddef.h>

/* The bits of XCR0 which say that the system saves the SSE and AVX registers. */
#define SSE_AND_AVX_STATE 6u

static bool has_all(unsigned features, unsigned needed) { return (features & needed) == needed; }

static bool is_x86_64_v3(void) {
    unsigned a, b, c, d;

    unsigned version_2 = bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_CMPXCHG16B;
    unsigned version_3 = bit_AVX | bit_FMA | bit_F16C | bit_MOVBE | bit_OSXSAVE;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !has_all(c, version_2 | version_3)) return false;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has_all(b, bit_AVX2 | bit_BMI | bit_BMI2)) return false;
    if (!__get_cpuid(0x80000001, &a, &b, &c, &d) || !has_all(c, bit_LZCNT | bit_LAHF_LM)) return false;

    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return has_all(a, SSE_AND_AVX_STATE);
}

/* NULL if the processor will do. */
const char *hhcert_objection_to_processor(void) {
    if (is_x86_64_v3()) return NULL;
    return "this build of hhcert needs an x86-64-v3 processor (with AVX2, FMA and BMI2, from about 2013 on), "
           "and this one is older; build hhcert from source on this machine instead";
}
