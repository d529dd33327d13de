/* Bad input, and the functions that have no vectors. */
#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <spectrum_sin.h>
#include <stdio.h>
#include <string.h>

static const zx_number ONE = {{0, 0, 1, 0, 0}}, MALFORMED = {{0, 1, 2, 3, 4}};

static void bad_input_is_refused_and_leaves_the_result_alone(void) {
    zx_number y = ONE;
    char text[2000] = "x";
    assert(zx_sin(ONE, NULL) == ZX_NULL_POINTER && zx_add(ONE, ONE, NULL) == ZX_NULL_POINTER);
    assert(zx_typed(NULL, &y) == ZX_NULL_POINTER && zx_evaluate(NULL, &y) == ZX_NULL_POINTER);
    assert(zx_print(ONE, NULL) == ZX_NULL_POINTER);
    assert(zx_sin(MALFORMED, &y) == ZX_BAD_BYTES && zx_mul(ONE, MALFORMED, &y) == ZX_BAD_BYTES);
    assert(zx_print(MALFORMED, text) == ZX_BAD_BYTES && text[0] == 0);
    assert(isnan(zx_to_double(MALFORMED)));
    assert(zx_from_double(NAN, &y) == ZX_OUT_OF_RANGE && zx_from_double(2e38, &y) == ZX_OUT_OF_RANGE);

    const char *nonsense[] = {"", ".", "1e", "1e99x", "x", "\xFF", "2*(3"};
    for (int i = 0; i < 7; i++)
        assert(zx_typed(nonsense[i], &y) == ZX_BAD_TEXT && zx_evaluate(nonsense[i], &y) == ZX_BAD_TEXT);
    memset(text, '(', sizeof text - 1);
    assert(zx_evaluate(text, &y) == ZX_BAD_TEXT);
    assert(zx_evaluate("1/0", &y) == '6' && strcmp(zx_message('6'), "6 Number too big") == 0);
    assert(memcmp(&y, &ONE, sizeof y) == 0 && zx_message(12345) != NULL);
}

static void the_logic_is_the_same_as_in_an_expression(void) {
    int (*const operators[])(zx_number, zx_number, zx_number *) = {zx_and, zx_or, zx_eq, zx_ne,
                                                                   zx_lt,  zx_le, zx_gt, zx_ge};
    int (*const functions[])(zx_number, zx_number *) = {zx_abs, zx_sgn, zx_neg, zx_not};
    const char *signs[] = {"AND", "OR", "=", "<>", "<", "<=", ">", ">="};
    const char *names[] = {"ABS", "SGN", "-", "NOT"};
    for (int pair = 0; pair < 25; pair++) {
        int a = pair / 5 - 2, b = pair % 5 - 2;
        zx_number x, y, found, due;
        char text[40];
        assert(zx_from_double(a, &x) == ZX_OK && zx_from_double(b, &y) == ZX_OK);
        for (int i = 0; i < 12; i++) {
            if (i < 8) snprintf(text, sizeof text, "%d %s %d", a, signs[i], b);
            else snprintf(text, sizeof text, "%s %d", names[i - 8], a);
            assert((i < 8 ? operators[i](x, y, &found) : functions[i - 8](x, &found)) == ZX_OK);
            assert(zx_evaluate(text, &due) == ZX_OK && zx_to_double(found) == zx_to_double(due));
        }
    }
}

/* A panic would abort the program. */
static void any_bytes_and_any_text_get_a_status(void) {
    const char letters[] = "0123456789..eE+-*/^()<=> SINPLx\xCF\x80";
    unsigned long long seed = 1982;
    for (int round = 0; round < 200000; round++) {
        zx_number x, y;
        char text[ZX_PRINT_SIZE] = "";
        for (int i = 0; i < 1 + round % 12; i++) {
            seed = seed * 6364136223846793005ULL + 1;
            text[i] = letters[(seed >> 33) % (sizeof letters - 1)];
        }
        for (int i = 0; i < 5; i++) x.bytes[i] = (unsigned char)(seed >> (24 + 8 * i));
        int status = zx_evaluate(text, &y);
        assert(status == ZX_OK || status == ZX_BAD_TEXT || strchr("6AC", status));
        status = zx_typed(text, &y);
        assert(status == ZX_OK || status == ZX_BAD_TEXT || status == '6');
        assert((zx_print(x, text) == ZX_OK) == (zx_tan(x, &y) != ZX_BAD_BYTES));
    }
}

int main(void) {
    bad_input_is_refused_and_leaves_the_result_alone();
    the_logic_is_the_same_as_in_an_expression();
    any_bytes_and_any_text_get_a_status();
    puts("all pass");
    return 0;
}
