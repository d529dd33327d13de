/* The ZX Spectrum's numbers, bit for bit, for C99 and C++.
 *
 * No function allocates memory or keeps any state, so all may be called from any thread.
 *
 * A function that returns an int returns a status:
 *   0          It has stored its result.
 *   '6', 'A'   A Spectrum stops with this report: Number too big, or Invalid argument.
 *   below 0    The input is bad, in one of the ways that follow.
 * Unless the status is 0, *result is left as it was. It may be the same object as an operand.
 */
#ifndef SPECTRUM_SIN_H
#define SPECTRUM_SIN_H

#ifdef __cplusplus
extern "C" {
#endif

#define ZX_OK 0
#define ZX_NULL_POINTER (-1) /* A pointer is null. */
#define ZX_BAD_BYTES (-2)    /* An operand is five bytes that no Spectrum makes. */
#define ZX_BAD_TEXT (-3)     /* The text is not a decimal, or not an expression. */
#define ZX_OUT_OF_RANGE (-4) /* A double is NaN, or is beyond about 1.7e38. */

/* The room that zx_print needs, counting the zero byte at the end. */
#define ZX_PRINT_SIZE 16

/* A number as a Spectrum stores it, with the exponent first. */
typedef struct zx_number {
    unsigned char bytes[5];
} zx_number;

/* What a Spectrum makes of a typed decimal, such as "0.5" or "-1E3". That is often not the
 * nearest number. These are the bytes to hide after a number's digits on a tape. */
int zx_typed(const char *text, zx_number *result);

/* The nearest number, with ties to even. A value too small for the format becomes zero. */
int zx_from_double(double value, zx_number *result);

/* The exact value of x, or NaN if no Spectrum makes its bytes. */
double zx_to_double(zx_number x);

/* What PRINT shows for x. If x is bad, the text is made empty. */
int zx_print(zx_number x, char text[ZX_PRINT_SIZE]);

/* A numeric BASIC expression in UTF-8, such as "1/2-.5" or "SIN (PI/6)", of up to 1,000
 * characters. It uses about 16 KB of stack. */
int zx_evaluate(const char *text, zx_number *result);

/* BASIC's functions. Angles are in radians. */
int zx_sin(zx_number x, zx_number *result);
int zx_cos(zx_number x, zx_number *result);
int zx_tan(zx_number x, zx_number *result);
int zx_asn(zx_number x, zx_number *result);
int zx_acs(zx_number x, zx_number *result);
int zx_atn(zx_number x, zx_number *result);
int zx_ln(zx_number x, zx_number *result);
int zx_exp(zx_number x, zx_number *result);
int zx_sqr(zx_number x, zx_number *result);
int zx_int(zx_number x, zx_number *result);
int zx_abs(zx_number x, zx_number *result);
int zx_sgn(zx_number x, zx_number *result);
int zx_neg(zx_number x, zx_number *result);
int zx_not(zx_number x, zx_number *result);

/* a + b, a - b, a * b, a / b, a to the power b, a AND b, and a OR b. */
int zx_add(zx_number a, zx_number b, zx_number *result);
int zx_sub(zx_number a, zx_number b, zx_number *result);
int zx_mul(zx_number a, zx_number b, zx_number *result);
int zx_div(zx_number a, zx_number b, zx_number *result);
int zx_pow(zx_number a, zx_number b, zx_number *result);
int zx_and(zx_number a, zx_number b, zx_number *result);
int zx_or(zx_number a, zx_number b, zx_number *result);

/* The comparisons =, <>, <, <=, > and >=, which store 1 or 0. Each subtracts as the ROM does, so
 * it can give report 6. */
int zx_eq(zx_number a, zx_number b, zx_number *result);
int zx_ne(zx_number a, zx_number b, zx_number *result);
int zx_lt(zx_number a, zx_number b, zx_number *result);
int zx_le(zx_number a, zx_number b, zx_number *result);
int zx_gt(zx_number a, zx_number b, zx_number *result);
int zx_ge(zx_number a, zx_number b, zx_number *result);

/* The meaning of a status, in words. The text is never null, and must not be freed. */
const char *zx_message(int status);

#ifdef __cplusplus
}
#endif

#endif
