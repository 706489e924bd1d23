/* Exact series in FLINT. tests/benches/work has the same operands.
 *
 * `with_flint GROUP CASE TERMS` prints the best seconds of the runs that start within a second, and then two
 * coefficients. FLINT gets its integer series where all coefficients are whole, and its own routine where it has one.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/ulong_extras.h>

/* Fractions in lower case, and whole numbers in upper case. c or C is the result, to n terms. */
static fmpq_poly_t a, b, c, z;
static fmpz_poly_t A, B, C;
static slong n;
static const char *chosen;
static double best = INFINITY;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

#define CASE(name, prepare, work)                                     \
    if (strcmp(chosen, name) == 0) {                                  \
        prepare;                                                      \
        for (double start = now(), lap; (lap = now()) - start < 1;) { \
            work;                                                     \
            best = fmin(best, now() - lap);                           \
        }                                                             \
    }

#define EACH(k) for (slong k = 0; k < n; k++)

/* The coefficients of (1 - z)^(twice_the_power/2), times 1 + k mod `modulus`. */
static void dyadic(fmpq_poly_t f, slong twice_the_power, slong modulus) {
    fmpq_t plain, step;
    fmpq_init(plain), fmpq_init(step), fmpq_one(plain);
    fmpq_poly_fit_length(f, n);
    fmpz_one_2exp(fmpq_poly_denref(f), 2 * n);
    EACH(k) {
        fmpq_mul_2exp(step, plain, 2 * n), fmpz_mul_si(f->coeffs + k, fmpq_numref(step), 1 + k % modulus);
        fmpq_set_si(step, 2 * k - twice_the_power, 2 * k + 2), fmpq_mul(plain, plain, step);
    }
    _fmpq_poly_set_length(f, n), fmpq_poly_canonicalise(f);
}

static void series(void) {
    dyadic(a, 1, 3), dyadic(b, -1, 5), fmpq_poly_sub_si(z, a, 1);
    CASE("product", , fmpq_poly_mullow(c, a, b, n))
    CASE("inverse", , fmpq_poly_inv_series(c, a, n))
    CASE("sqrt", , fmpq_poly_sqrt_series(c, a, n))
    CASE("exp", , fmpq_poly_exp_series(c, z, n))
    CASE("log", , fmpq_poly_log_series(c, a, n))
    CASE("composition", , fmpq_poly_compose_series(c, b, z, n))
    CASE("reversion", , fmpq_poly_revert_series(c, z, n))
}

static void catalan(void) {
    fmpz_t term = {1};
    EACH(k) fmpz_poly_set_coeff_fmpz(A, k, term), fmpz_mul_si(term, term, 4 * k + 2), fmpz_divexact_si(term, term, k + 2);
}

static void euler(fmpz_poly_t f) { fmpz_poly_eta_qexp(f, 1, n); }
static void exponential(fmpq_poly_t f) { fmpq_poly_exp_series(f, z, n); }
static void one_less_z(fmpq_poly_t f) { fmpq_poly_set_str(f, "2  1 -1"); }
static void logarithm(fmpq_poly_t f) { one_less_z(f), fmpq_poly_log_series(f, f, n), fmpq_poly_neg(f, f); }
static void lower(fmpq_poly_t f) { fmpq_poly_shift_right(f, f, 1), n--; }

static void classical(void) {
    CASE("catalan-product", (catalan(), euler(C), fmpz_poly_inv_series(B, C, n)), fmpz_poly_mullow(C, A, B, n))
    CASE("goldbach-square", EACH(k) fmpz_poly_set_coeff_si(A, k, n_is_prime(k)), fmpz_poly_sqrlow(C, A, n))
    CASE("harmonic-product", (logarithm(a), one_less_z(c), fmpq_poly_div_series(b, a, c, n)), fmpq_poly_mullow(c, a, b, n))
    CASE("partitions", euler(A), fmpz_poly_inv_series(C, A, n))
    CASE("bernoulli", (exponential(a), lower(a)), fmpq_poly_inv_series(c, a, n))
    CASE("gregory", (logarithm(a), lower(a)), fmpq_poly_inv_series(c, a, n))
    CASE("ramanujan-power", euler(A), fmpz_poly_pow_trunc(C, A, 24, n))
    CASE("catalan-power", catalan(), fmpz_poly_pow_trunc(C, A, 1000, n))
    CASE("trinomial-power", fmpz_poly_set_str(A, "3  1 1 1"), fmpz_poly_pow_trunc(C, A, 10000, n))
    CASE("motzkin-root", fmpq_poly_set_str(a, "3  1 -2 -3"), fmpq_poly_sqrt_series(c, a, n))
    CASE("bell", (exponential(a), fmpq_poly_sub_si(a, a, 1)), fmpq_poly_exp_series(c, a, n))
    CASE("catalan-log", (catalan(), fmpq_poly_set_fmpz_poly(a, A)), fmpq_poly_log_series(c, a, n))
    CASE("tangent", , fmpq_poly_tan_series(c, z, n))
    CASE("composition", (logarithm(a), fmpq_poly_sin_series(b, z, n)), fmpq_poly_compose_series(c, a, b, n))
    CASE("reversion", (exponential(a), fmpq_poly_mullow(a, a, z, n)), fmpq_poly_revert_series(c, a, n))
}

static void divisors(void) {
    fmpz_t count = {0};
    EACH(k) fmpz_set_si(count, k + 1), fmpz_divisor_sigma(count, 0, count), fmpz_poly_set_coeff_fmpz(A, k, count);
}

static void graphs(void) {
    fmpq_t term;
    fmpq_init(term);
    EACH(k) {
        fmpz_one_2exp(fmpq_numref(term), k * (k - 1) / 2), fmpz_fac_ui(fmpq_denref(term), k);
        fmpq_canonicalise(term), fmpq_poly_set_coeff_fmpq(a, k, term);
    }
}

static void counting(void) {
    CASE("divisor-power", divisors(), fmpz_poly_pow_trunc(C, A, 100, n))
    CASE("dice-power", for (slong k = 0; k < 200; k++) fmpz_poly_set_coeff_si(A, k, 1), fmpz_poly_pow_trunc(C, A, 60, n))
    CASE("dissections", fmpz_poly_set_str(A, "5  0 1 -1 -1 -1"), fmpz_poly_revert_series(C, A, n))
    CASE("fubini", (exponential(a), fmpq_poly_si_sub(a, 2, a)), fmpq_poly_inv_series(c, a, n))
    CASE("involutions", fmpq_poly_set_str(a, "3  0 1 1/2"), fmpq_poly_exp_series(c, a, n))
    CASE("delannoy", fmpq_poly_set_str(a, "3  1 -6 1"), fmpq_poly_invsqrt_series(c, a, n))
    CASE("connected-graphs", graphs(), fmpq_poly_log_series(c, a, n))
    CASE("derangements", (one_less_z(b), fmpq_poly_neg(z, z), exponential(a)), fmpq_poly_div_series(c, a, b, n))
    CASE("secant", fmpq_poly_cos_series(a, z, n), fmpq_poly_inv_series(c, a, n))
    CASE("sets-of-lists", (exponential(a), one_less_z(c), fmpq_poly_div_series(b, z, c, n)), fmpq_poly_compose_series(c, a, b, n))
}

int main(int count, char **args) {
    if (count != 4) return 2;
    chosen = args[2], n = atol(args[3]);
    fmpq_poly_init(a), fmpq_poly_init(b), fmpq_poly_init(c), fmpq_poly_init(z);
    fmpz_poly_init(A), fmpz_poly_init(B), fmpz_poly_init(C);
    fmpq_poly_set_coeff_si(z, 1, 1);
    (strcmp(args[1], "series") == 0 ? series : strcmp(args[1], "classical") == 0 ? classical : counting)();
    if (isinf(best)) return 2;

    printf("%.9g\n", best);
    if (fmpq_poly_is_zero(c)) fmpq_poly_set_fmpz_poly(c, C);
    fmpq_t term;
    fmpq_init(term);
    for (int last = 0; last < 2; last++) fmpq_poly_get_coeff_fmpq(term, c, last ? n - 1 : n / 2), fmpq_print(term), puts("");
    return 0;
}
