/* The answers of other emulators, from the folder that is named on the command line. */
#include <spectrum_sin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

static const struct {
    const char *name;
    int (*call)(zx_number, zx_number *);
} FUNCTIONS[] = {{"sin", zx_sin}, {"cos", zx_cos}, {"tan", zx_tan}, {"asn", zx_asn}, {"acs", zx_acs},
                 {"atn", zx_atn}, {"ln", zx_ln},   {"exp", zx_exp}, {"sqr", zx_sqr}, {"int", zx_int}};

static const struct {
    const char *name;
    int (*call)(zx_number, zx_number, zx_number *);
} OPERATORS[] = {{"add", zx_add}, {"sub", zx_sub}, {"mul", zx_mul}, {"div", zx_div}, {"pow", zx_pow}};

static zx_number number(const char *hexadecimal) {
    unsigned long long bits = strtoull(hexadecimal, NULL, 16);
    zx_number x;
    for (int i = 0; i < 5; i++) x.bytes[i] = (unsigned char)(bits >> (32 - 8 * i));
    return x;
}

static int gives(int status, const zx_number *result, const char *expected) {
    if (strncmp(expected, "error:", 6) == 0) return status == expected[6];
    zx_number due = number(expected);
    return status == ZX_OK && memcmp(result, &due, sizeof due) == 0;
}

static int prints(zx_number x, const char *expected) {
    char text[ZX_PRINT_SIZE];
    return zx_print(x, text) == ZX_OK && strcmp(text, expected) == 0;
}

static int check_function(char **cells) {
    zx_number y;
    for (size_t i = 0; i < COUNT(FUNCTIONS); i++)
        if (strcmp(cells[0], FUNCTIONS[i].name) == 0)
            return gives(FUNCTIONS[i].call(number(cells[1]), &y), &y, cells[2]);
    return 0;
}

static int check_operator(char **cells) {
    zx_number y;
    for (size_t i = 0; i < COUNT(OPERATORS); i++)
        if (strcmp(cells[0], OPERATORS[i].name) == 0)
            return gives(OPERATORS[i].call(number(cells[1]), number(cells[2]), &y), &y, cells[3]);
    return 0;
}

static int check_typed(char **cells) {
    zx_number y;
    return gives(zx_typed(cells[0], &y), &y, cells[1]);
}

static int check_printed(char **cells) { return prints(number(cells[0]), cells[1]); }

static int check_expression(char **cells) {
    zx_number y;
    int status = zx_evaluate(cells[0], &y);
    return gives(status, &y, cells[1]) && (status != ZX_OK || prints(y, cells[2]));
}

/* Gives the number of rows, and exits at the first that is wrong. */
static int check_file(const char *folder, const char *name, int (*is_right)(char **)) {
    char line[4096];
    snprintf(line, sizeof line, "%s/%s.csv", folder, name);
    FILE *file = fopen(line, "r");
    int rows = 0;
    for (int is_header = 1; file && fgets(line, sizeof line, file); is_header = 0) {
        char *cells[4] = {strtok(line, ",\r\n")};
        for (int i = 1; i < 4; i++) cells[i] = strtok(NULL, ",\r\n");
        if (is_header) continue;
        rows++;
        if (!is_right(cells)) {
            printf("row %d of %s.csv is wrong\n", rows, name);
            exit(1);
        }
    }
    if (rows < 100) {
        printf("%s.csv has only %d rows\n", name, rows);
        exit(1);
    }
    fclose(file);
    return rows;
}

int main(int count, char **arguments) {
    const char *folder = count > 1 ? arguments[1] : ".";
    int rows = check_file(folder, "functions", check_function) +
               check_file(folder, "arithmetic", check_operator) +
               check_file(folder, "typed", check_typed) +
               check_file(folder, "printed", check_printed) +
               check_file(folder, "expressions", check_expression);
    printf("%d rows agree\n", rows);
    return 0;
}
