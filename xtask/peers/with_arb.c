/* The work in Arb, MPFR and MPC, timed without an interpreter.
 *
 * `with_arb GROUP CASE DIGITS` prints the best seconds of the runs that start within a second,
 * and then the answer.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <mpc.h>

#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_hypgeom.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_poly.h>

#define MAX_ANSWERS 64

static const char *chosen;
static slong digits, bits;
static arb_ptr answer;
static slong answers;

static int is(const char *name) { return strcmp(chosen, name) == 0; }

/* ---- constants: Q and lambda of the bridge, by our own rule and integrands ---- */

/* The step that gives 1,000 digits is 1/PER_UNIT, and 65 nodes share an expansion. */
enum { PER_UNIT = 180, REACH = 32, BLOCK = 2 * REACH + 1, GUARD = 96 };

static void erfcx(arb_t y, const arb_t x, slong prec) {
    arb_t growth;
    arb_init(growth);
    arb_sqr(growth, x, prec + 16);
    arb_exp(growth, growth, prec);
    arb_hypgeom_erfc(y, x, prec);
    arb_mul(y, y, growth, prec);
    arb_clear(growth);
}

static void node(arb_t u, slong k, slong prec) {
    arb_set_si(u, k);
    arb_div_ui(u, u, PER_UNIT, prec);
}

/* How many Taylor terms of erfcx at node k reach 2^-prec at the distance 2^log_radius. */
static slong count_terms(slong k, double log_radius, slong prec) {
    double by_gamma = 1, by_power = 1;
    slong n = 0;
    while (fmin(by_gamma, by_power) > -prec) {
        n++;
        by_gamma += log_radius - log2(n / 2.0) / 2;
        by_power += log_radius - log2((k + 1e-9) / PER_UNIT);
    }
    return n + 2;
}

/* The coefficients of erfcx((k + m)/PER_UNIT) in m. The one of degree j drops j * fall bits. */
static arb_ptr taylor(slong k, const arb_t y, const arb_t c, slong terms, slong prec, double fall) {
    arb_ptr t = _arb_vec_init(terms);
    arb_set(t, y);
    for (slong j = 1; j < terms; j++) {
        slong own = FLINT_MAX(64, prec - (slong)((j - 1) * fall));
        arb_mul_ui(t + j, t + j - 1, k, own);
        if (j == 1)
            arb_submul_ui(t + j, c, PER_UNIT, own);
        else
            arb_add(t + j, t + j, t + j - 2, own);
        arb_div_ui(t + j, t + j, j * (PER_UNIT * PER_UNIT / 2), own);
    }
    return t;
}

/* erfcx at a block of nodes: each on its own, or all from one expansion. */
static void erfcx_block(arb_ptr y, slong start, const arb_t c, slong prec) {
    arb_t u, even, odd;
    arb_init(u), arb_init(even), arb_init(odd);
    if (is("taper")) {
        for (slong j = 0; j < BLOCK; j++) {
            node(u, start + j, prec + 16);
            erfcx(y + j, u, prec);
        }
    } else {
        slong centre = start + REACH, terms = count_terms(centre, log2(1.0 * REACH / PER_UNIT), prec);
        node(u, centre, prec + 16);
        erfcx(y + REACH, u, prec);
        arb_ptr t = taylor(centre, y + REACH, c, terms, prec, 0);
        for (slong m = 1; m <= REACH; m++) {
            arb_zero(even), arb_zero(odd);
            for (slong j = terms - 1; j >= 0; j--) {
                arb_ptr sum = j % 2 ? odd : even;
                slong own = 64 + prec - prec * j / terms;
                arb_mul_ui(sum, sum, m * m, own);
                arb_add(sum, sum, t + j, own);
            }
            arb_mul_ui(odd, odd, m, prec);
            arb_add(y + REACH + m, even, odd, prec);
            arb_sub(y + REACH - m, even, odd, prec);
        }
        _arb_vec_clear(t, terms);
    }
    arb_clear(u), arb_clear(even), arb_clear(odd);
}

/* (erfcx(u + d) - erfcx u)/d at node k. Its series is what lets far nodes drop their bits. */
static void slope(arb_t s, slong k, const arb_t y, const arb_t c, const arb_t d, slong prec) {
    slong small = -arf_abs_bound_lt_2exp_si(arb_midref(d));
    slong terms = count_terms(k, -small, prec + small);
    arb_t x, near;
    arb_init(x), arb_init(near);
    if (terms > 4 * sqrt(prec)) {
        node(x, k, prec + small + 16);
        if (small > 16) erfcx(near, x, prec + small); else arb_set(near, y);
        arb_add(x, x, d, prec + small + 16);
        erfcx(s, x, prec + small);
        arb_sub(s, s, near, prec);
        arb_div(s, s, d, prec);
    } else {
        double fall = FLINT_MAX(0, small - 8);
        arb_ptr t = taylor(k, y, c, terms, prec, fall);
        arb_mul_ui(x, d, PER_UNIT, prec);
        arb_zero(s);
        for (slong j = terms - 1; j >= 1; j--) {
            slong own = FLINT_MAX(64, prec - (slong)((j - 1) * fall));
            arb_mul(s, s, x, own);
            arb_add(s, s, t + j, own);
        }
        arb_mul_ui(s, s, PER_UNIT, prec);
        _arb_vec_clear(t, terms);
    }
    arb_clear(x), arb_clear(near);
}

static void gaussian(arb_t g, slong k, slong prec) {
    arb_set_si(g, -k);
    arb_div_ui(g, g, PER_UNIT * PER_UNIT, prec + 32);
    arb_exp(g, g, prec);
}

static void constants(void) {
    arb_ptr y = _arb_vec_init(BLOCK), v = _arb_vec_init(11), q = answer, mean = answer + 1;
    arb_ptr c = v, g = v + 1, ratio = v + 2, factor = v + 3, u = v + 4, w = v + 5, d = v + 6;
    arb_ptr e = v + 7, s = v + 8, at_e = v + 9, term = v + 10;
    slong full = bits + GUARD, nodes = PER_UNIT * sqrt((bits + 48) * log(2));
    arb_const_sqrt_pi(c, full + 64);
    arb_inv(c, c, full + 64);
    arb_zero(q), arb_zero(mean);
    for (slong start = 0; start < nodes; start += BLOCK) {
        slong prec = FLINT_MAX(GUARD, full - (slong)(pow(1.0 * start / PER_UNIT, 2) / log(2)));
        erfcx_block(y, start, c, prec);
        gaussian(g, start * start, prec), gaussian(ratio, 2 * start + 1, prec), gaussian(factor, 2, prec);
        for (slong j = 0; j < BLOCK; j++) {
            slong k = start + j;
            node(u, k, prec);
            arb_mul_ui(w, y + j, k, prec), arb_div_ui(w, w, PER_UNIT, prec), arb_sub(w, c, w, prec);
            arb_mul(d, g, w, prec);
            arb_add(e, u, d, prec);
            slope(s, k, y + j, c, d, prec);
            arb_fma(at_e, d, s, y + j, prec);

            arb_mul(term, e, at_e, prec), arb_sub(term, c, term, prec), arb_mul(term, term, g, prec);
            arb_mul_2exp_si(term, term, k == 0 ? -1 : 0);
            arb_add(q, q, term, full);

            arb_mul_ui(term, s, k, prec), arb_div_ui(term, term, PER_UNIT, prec);
            arb_add(term, term, at_e, prec);
            arb_mul_ui(term, term, k, prec), arb_div_ui(term, term, PER_UNIT / 2, prec);
            arb_add(term, term, w, prec), arb_mul(term, term, g, prec);
            arb_add(e, e, u, prec), arb_div(term, term, e, prec);
            arb_addmul_ui(mean, term, k, full);

            arb_mul(g, g, ratio, prec), arb_mul(ratio, ratio, factor, prec);
        }
    }
    /* Q = 4h sum, and lambda = h^2 (4 sum + 1/3). */
    arb_div_ui(q, q, PER_UNIT / 4, full);
    arb_mul_ui(mean, mean, 12, full), arb_add_ui(mean, mean, 1, full);
    arb_div_ui(mean, mean, 3 * PER_UNIT * PER_UNIT, full);
    answers = 2;
    _arb_vec_clear(y, BLOCK), _arb_vec_clear(v, 11);
}

/* ---- elementary, mpfr and ball: single operations, each at 100 points ---- */

enum { POINTS = 100 };
static mpc_t mpc_points[POINTS], mpc_value;
static acb_ptr points, value;
static arb_ptr balls;

static void make_points(void) {
    points = _acb_vec_init(POINTS), value = _acb_vec_init(1), balls = _arb_vec_init(POINTS);
    mpc_init2(mpc_value, bits);
    for (int k = 0; k < POINTS; k++) {
        mpc_init2(mpc_points[k], bits);
        mpfr_ptr x = mpc_realref(mpc_points[k]), y = mpc_imagref(mpc_points[k]);
        mpfr_sqrt_ui(x, k + 2, MPFR_RNDN), mpfr_div_ui(x, x, 7, MPFR_RNDN);
        mpfr_sqrt_ui(y, k + 7, MPFR_RNDN), mpfr_div_ui(y, y, 11, MPFR_RNDN);
        arf_set_mpfr(arb_midref(acb_realref(points + k)), x), arf_set_mpfr(arb_midref(acb_imagref(points + k)), y);
        arb_sqrt_ui(balls + k, k + 2, bits + 16), arb_div_ui(balls + k, balls + k, 7, bits + 16);
    }
}

static const struct function {
    const char *name;
    void (*arb)(arb_t, const arb_t, slong);
    void (*acb)(acb_t, const acb_t, slong);
    int (*mpfr)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    int (*mpc)(mpc_ptr, mpc_srcptr, mpc_rnd_t);
} FUNCTIONS[] = {
    {"exp", arb_exp, acb_exp, mpfr_exp, mpc_exp},      {"ln", arb_log, acb_log, mpfr_log, mpc_log},
    {"sin", arb_sin, acb_sin, mpfr_sin, mpc_sin},      {"cos", arb_cos, acb_cos, mpfr_cos, mpc_cos},
    {"atan", arb_atan, acb_atan, mpfr_atan, mpc_atan},
};

/* The function that the case names. A complex one has two answers. */
static const struct function *chosen_function(void) {
    const char *dash = strchr(chosen, '-');
    const struct function *f = FUNCTIONS;
    while (f < FUNCTIONS + 4 && strcmp(f->name, dash ? dash + 1 : chosen) != 0) f++;
    answers = dash ? 2 : 1;
    return f;
}

static void elementary(void) {
    const struct function *f = chosen_function();
    for (int k = 0; k < POINTS; k++)
        if (answers == 2) f->acb(value, points + k, bits);
        else f->arb(acb_realref(value), acb_realref(points + k), bits);
    acb_get_real(answer, value), acb_get_imag(answer + 1, value);
}

static void with_mpfr(void) {
    const struct function *f = chosen_function();
    for (int k = 0; k < POINTS; k++)
        if (answers == 2) f->mpc(mpc_value, mpc_points[k], MPC_RNDNN);
        else f->mpfr(mpc_realref(mpc_value), mpc_realref(mpc_points[k]), MPFR_RNDN);
    arf_set_mpfr(arb_midref(answer), mpc_realref(mpc_value));
    arf_set_mpfr(arb_midref(answer + 1), mpc_imagref(mpc_value));
}

static void ball(void) {
    void (*operation)(arb_t, const arb_t, const arb_t, slong) = is("sum") ? arb_add : arb_mul;
    arb_one(answer), answers = 1;
    for (int k = 0; k < 10 * POINTS; k++) operation(answer, answer, balls + k % POINTS, bits + 16);
}

/* ---- ball-series: here the size is the number of terms, at 100 digits ---- */

static void ball_series(void) {
    enum { PREC = 333 };
    static arb_ptr a, b, c;
    static slong n;
    if (!a) {
        n = digits, digits = 100;
        a = _arb_vec_init(n), b = _arb_vec_init(n), c = _arb_vec_init(n);
        for (slong k = 0; k < n; k++) arb_rsqrt_ui(a + k, k + 1, PREC), arb_rsqrt_ui(b + k, 2 * k + 3, PREC);
    }
    if (is("product")) _arb_poly_mullow(c, a, n, b, n, n, PREC);
    else if (is("inverse")) _arb_poly_inv_series(c, a, n, n, PREC);
    else _arb_poly_exp_series(c, a, n, n, PREC);
    arb_set(answer, c + n - 1), arb_get_rad_arb(answer + 1, c + n - 1);
    answers = 2;
}

/* ---- erfc ---- */

static void erfc_points(void) {
    static const int points[][2] = {{1, 1}, {3, -2}, {10, 7}, {30, 5}, {2, 25}, {-8, 3}, {100, 60}, {300, -100}};
    acb_t z;
    acb_init(z);
    for (answers = 0; answers < 16; answers += 2) {
        acb_set_si_si(z, points[answers / 2][0], points[answers / 2][1]);
        acb_div_ui(z, z, 3, bits);
        acb_get_mid(z, z);
        acb_hypgeom_erfc(z, z, bits + 8);
        arb_swap(answer + answers, acb_realref(z)), arb_swap(answer + answers + 1, acb_imagref(z));
    }
    acb_clear(z);
}

/* ---- bailey: the four smooth integrals ---- */

static int smooth_integrand(acb_ptr f, const acb_t t, void *number, slong order, slong prec) {
    acb_t a, b;
    acb_init(a), acb_init(b);
    switch (*(int *)number) {
    case 0: acb_add_ui(a, t, 1, prec), acb_log_analytic(a, a, order, prec), acb_mul(f, a, t, prec); break;
    case 1: acb_atan(a, t, prec), acb_sqr(b, t, prec), acb_mul(f, a, b, prec); break;
    case 2: acb_exp(a, t, prec), acb_cos(b, t, prec), acb_mul(f, a, b, prec); break;
    default:
        acb_sqr(b, t, prec), acb_add_ui(b, b, 1, prec), acb_add_ui(a, b, 1, prec);
        acb_sqrt_analytic(a, a, order, prec), acb_mul(b, b, a, prec);
        acb_atan(a, a, prec), acb_div(f, a, b, prec);
    }
    acb_clear(a), acb_clear(b);
    return 0;
}

/* To `bits` bits of the result. Arb keeps its nodes, so each run starts by clearing them. */
static void integral(acb_calc_func_t f, int number, const acb_t a, const acb_t b, slong tolerance_bits) {
    acb_t area;
    mag_t tolerance;
    acb_calc_integrate_opt_t options;
    acb_calc_integrate_opt_init(options);
    options->eval_limit = WORD_MAX, options->depth_limit = 100 * bits;
    acb_init(area), mag_init(tolerance);
    mag_set_ui_2exp_si(tolerance, 1, -tolerance_bits);
    acb_calc_integrate(area, f, &number, a, b, bits, tolerance, options, bits + 16);
    arb_swap(answer + answers++, acb_realref(area));
    acb_clear(area), mag_clear(tolerance);
}

static void bailey(void) {
    acb_t a, b;
    acb_init(a), acb_init(b);
    flint_cleanup();
    answers = 0;
    for (int number = 0; number < 4; number++) {
        acb_one(b);
        if (number == 2) acb_const_pi(b, bits + 16), acb_mul_2exp_si(b, b, -1);
        integral(smooth_integrand, number, a, b, bits);
    }
    acb_clear(a), acb_clear(b);
}

/* ---- enclose: the examples of Arb's integrator ---- */

static void larger_wave(acb_t f, const acb_t t, slong order, slong prec) {
    acb_t c;
    acb_init(c);
    acb_sin_cos(f, c, t, prec), acb_real_max(f, f, c, order, prec);
    acb_clear(c);
}

static void spike(acb_t sum, const acb_t t, slong slope, slong shift, ulong power, slong prec) {
    acb_t a;
    acb_init(a);
    acb_mul_si(a, t, slope, prec), acb_sub_si(a, a, shift, prec), acb_sech(a, a, prec);
    acb_pow_ui(a, a, power, prec), acb_add(sum, sum, a, prec);
    acb_clear(a);
}

/* An upper end of 0 stands for pi. The result is about 2^size, which sets the tolerance. */
static const struct { const char *name; int low, high, size; } EXAMPLES[] = {
    {"sine", 0, 100, -3},    {"arctangent", 0, 1, -1},     {"circle", 0, 1, -1},         {"kink", 0, 1, 3},
    {"rump", 0, 8, -2},      {"factorial", 0, 10000, 8529}, {"tiny", -1020, -1010, -1458}, {"bump", -10, 10, -288},
    {"larger", 0, 0, 1},     {"damped", 0, 0, 1},          {"spikes", 0, 1, -3},         {"chirp", 0, 3, -1},
    {"floor", 1, 101, 12},   {"sawtooth", 0, 10, -3},
};

static int example(acb_ptr f, const acb_t t, void *number, slong order, slong prec) {
    acb_t a, b;
    acb_init(a), acb_init(b);
    switch (*(int *)number) {
    case 0: acb_sin(f, t, prec); break;
    case 1: acb_sqr(a, t, prec), acb_add_ui(a, a, 1, prec), acb_inv(f, a, prec); break;
    case 2: acb_sqr(a, t, prec), acb_sub_ui(a, a, 1, prec), acb_neg(a, a), acb_real_sqrtpos(f, a, order, prec); break;
    case 3:
        acb_add_ui(a, t, 10, prec), acb_mul(a, a, t, prec), acb_add_ui(a, a, 19, prec), acb_mul(a, a, t, prec);
        acb_sub_ui(a, a, 6, prec), acb_mul(a, a, t, prec), acb_sub_ui(a, a, 6, prec);
        acb_real_abs(a, a, order, prec), acb_exp(b, t, prec), acb_mul(f, a, b, prec);
        break;
    case 4: acb_exp(a, t, prec), acb_add(a, a, t, prec), acb_sin(f, a, prec); break;
    case 5: acb_neg(a, t), acb_exp(a, a, prec), acb_pow_ui(b, t, 1000, prec), acb_mul(f, a, b, prec); break;
    case 6: acb_exp(f, t, prec); break;
    case 7:
        acb_sqr(a, t, prec), acb_add_ui(a, a, 200, prec), acb_neg(a, a), acb_exp(a, a, prec);
        acb_sin(b, t, prec), acb_add(f, a, b, prec);
        break;
    case 8: larger_wave(f, t, order, prec); break;
    case 9:
        acb_sin_cos(a, b, t, prec), acb_sqr(b, b, prec), acb_add_ui(b, b, 1, prec);
        acb_mul(a, a, t, prec), acb_div(f, a, b, prec);
        break;
    case 10:
        spike(a, t, 10, 2, 2, prec), spike(a, t, 100, 40, 4, prec), spike(a, t, 1000, 600, 6, prec), acb_set(f, a);
        break;
    case 11:
        acb_one(b), acb_div_ui(b, b, 1000, prec), acb_sub_ui(a, t, 1, prec), acb_addmul(b, a, a, prec);
        acb_rsqrt_analytic(b, b, order, prec), acb_cube(b, b, prec), acb_sin(f, b, prec);
        break;
    case 12: acb_real_floor(f, t, order, prec); break;
    default:
        acb_real_floor(a, t, order, prec), acb_sub(a, t, a, prec), acb_set_d(b, 0.5), acb_sub(a, a, b, prec);
        larger_wave(b, t, order, prec), acb_mul(f, a, b, prec);
    }
    acb_clear(a), acb_clear(b);
    return 0;
}

/* Arb is told the size of the result, and so the bits that cancel. */
static void enclose(void) {
    int number = 0;
    while (number < 13 && !is(EXAMPLES[number].name)) number++;
    slong wanted = bits, cancelled = is("bump") ? 290 : 0;
    acb_t a, b;
    acb_init(a), acb_init(b);
    flint_cleanup();
    answers = 0, bits += cancelled;
    acb_set_si(a, EXAMPLES[number].low), acb_set_si(b, EXAMPLES[number].high);
    if (acb_is_zero(b)) acb_const_pi(b, bits + 32);
    integral(example, number, a, b, wanted - EXAMPLES[number].size);
    bits = wanted;
    acb_clear(a), acb_clear(b);
}

/* ---- timing ---- */

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int count, char **args) {
    static const struct { const char *name; void (*work)(void); } groups[] = {
        {"constants", constants}, {"erfc", erfc_points}, {"bailey", bailey},
        {"elementary", elementary}, {"mpfr", with_mpfr}, {"ball", ball}, {"ball-series", ball_series}, {"enclose", enclose},
    };
    void (*work)(void) = NULL;
    for (size_t k = 0; count == 4 && k < sizeof groups / sizeof *groups; k++)
        if (strcmp(args[1], groups[k].name) == 0) work = groups[k].work;
    if (!work) return 2;
    chosen = args[2];
    digits = atol(args[3]);
    bits = ceil(digits * log2(10));
    answer = _arb_vec_init(MAX_ANSWERS);
    make_points();

    double start = now(), best = INFINITY;
    do {
        double lap = now();
        work();
        best = fmin(best, now() - lap);
    } while (now() - start < 1);
    printf("%.9g\n", best);
    for (slong k = 0; k < answers; k++) {
        mag_zero(arb_radref(answer + k));
        puts(arb_get_str(answer + k, digits + 10, ARB_STR_NO_RADIUS));
    }
    return 0;
}
