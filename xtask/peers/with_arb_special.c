/* The special functions in Arb. tests/benches/work/special.rs has the same arguments.
 *
 * `with_arb_special special CASE DIGITS` or `with_arb_special random FUNCTION COUNT` prints the best seconds of
 * the runs that start within a tenth of a second, and then the answer. The least precision at which Arb keeps
 * the bits that we keep is found beforehand, and that search is not timed.
 */

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/acb.h>
#include <flint/acb_elliptic.h>
#include <flint/acb_hypgeom.h>
#include <flint/acb_modular.h>
#include <flint/arb_hypgeom.h>

#define arb_principal_w(f, z, p) arb_lambertw(f, z, 0, p)
#define acb_k_of acb_elliptic_k

static void acb_principal_w(acb_t f, const acb_t z, slong p) {
    fmpz_t branch = {0};
    acb_lambertw(f, z, branch, 0, p);
}

static void acb_theta_of(acb_t f, const acb_t z, const acb_t q, slong p) {
    acb_ptr t = _acb_vec_init(4);
    acb_mul_onei(t, z), acb_exp(t, t, p);
    acb_modular_theta_sum(t + 1, t + 2, f, t + 3, t, acb_is_real(z), q, 1, p);
    _acb_vec_clear(t, 4);
}

/* Arb has these two for complex balls only. */
static void arb_k_of(arb_t f, const arb_t m, slong p) {
    acb_t w;
    acb_init(w), acb_set_arb(w, m), acb_elliptic_k(w, w, p), arb_swap(f, acb_realref(w)), acb_clear(w);
}

static void arb_theta_of(arb_t f, const arb_t z, const arb_t q, slong p) {
    acb_ptr t = _acb_vec_init(3);
    acb_set_arb(t, z), acb_set_arb(t + 1, q), acb_theta_of(t + 2, t, t + 1, p), arb_swap(f, acb_realref(t + 2));
    _acb_vec_clear(t, 3);
}

/* Each function of the parameters a and b and the argument z, for the prefix T: arb or acb. */
#define FUNCTIONS(X, T)                                                                                    \
    X(T, asin, T##_inv(f, z, p), T##_asin(f, f, p))                                                        \
    X(T, asinh, T##_asinh(f, z, p))                                                                        \
    X(T, acosh, T##_acosh(f, z, p))                                                                        \
    X(T, atanh, T##_inv(f, z, p), T##_atanh(f, f, p))                                                      \
    X(T, gamma, T##_gamma(f, z, p))                                                                        \
    X(T, loggamma, T##_lgamma(f, z, p))                                                                    \
    X(T, digamma, T##_digamma(f, z, p))                                                                    \
    X(T, beta, T##_add(t, z, b, p + 16), T##_rgamma(f, t, p), T##_gamma(t, z, p), T##_mul(f, f, t, p),     \
      T##_gamma(t, b, p), T##_mul(f, f, t, p))                                                             \
    X(T, zeta, T##_zeta(f, z, p))                                                                          \
    X(T, lowergamma, T##_hypgeom_gamma_lower(f, b, z, 0, p))                                               \
    X(T, uppergamma, T##_hypgeom_gamma_upper(f, a, z, 0, p))                                               \
    X(T, expint1, T##_one(t), T##_hypgeom_expint(f, t, z, p))                                              \
    X(T, ei, T##_hypgeom_ei(f, z, p))                                                                      \
    X(T, si, T##_hypgeom_si(f, z, p))                                                                      \
    X(T, ci, T##_hypgeom_ci(f, z, p))                                                                      \
    X(T, besselj0, T##_zero(t), T##_hypgeom_bessel_j(f, t, z, p))                                          \
    X(T, besselj, T##_hypgeom_bessel_j(f, a, z, p))                                                        \
    X(T, bessely2, T##_set_ui(t, 2), T##_hypgeom_bessel_y(f, t, z, p))                                     \
    X(T, bessely, T##_hypgeom_bessel_y(f, a, z, p))                                                        \
    X(T, besseli, T##_hypgeom_bessel_i(f, a, z, p))                                                        \
    X(T, besselk0, T##_zero(t), T##_hypgeom_bessel_k(f, t, z, p))                                          \
    X(T, besselk, T##_hypgeom_bessel_k(f, a, z, p))                                                        \
    X(T, hyperu, T##_hypgeom_u(f, a, b, z, p))                                                             \
    X(T, hyperu2, T##_set_ui(t, 2), T##_hypgeom_u(f, a, t, z, p))                                          \
    X(T, hyp2f1, T##_set_ui(t, 3), T##_neg(f, z), T##_hypgeom_2f1(f, a, b, t, f, 0, p))                    \
    X(T, airyai, T##_hypgeom_airy(f, NULL, NULL, NULL, z, p))                                              \
    X(T, airybi, T##_hypgeom_airy(NULL, NULL, f, NULL, z, p))                                              \
    X(T, hurwitz, T##_hurwitz_zeta(f, b, z, p))                                                            \
    X(T, polylog, T##_neg(t, z), T##_polylog(f, b, t, p))                                                  \
    X(T, dilog, T##_neg(t, z), T##_hypgeom_dilog(f, t, p))                                                 \
    X(T, lambertw, T##_principal_w(f, z, p))                                                               \
    X(T, hermite, T##_hypgeom_hermite_h(f, a, z, p))                                                       \
    X(T, laguerre, T##_hypgeom_laguerre_l(f, a, b, z, p))                                                  \
    X(T, ellipk, T##_neg(t, z), T##_k_of(f, t, p))                                                         \
    X(T, jtheta, T##_inv(t, z, p), T##_theta_of(f, a, t, p))                                               \
    X(T, hyp1f1, T##_hypgeom_m(f, a, b, z, 0, p))

#define DEFINE(T, name, ...) \
    static void T##_of_##name(T##_t f, T##_t t, const T##_t a, const T##_t b, const T##_t z, slong p) { __VA_ARGS__; }
FUNCTIONS(DEFINE, arb)
FUNCTIONS(DEFINE, acb)

#define ENTRY(T, name, ...) {#name, arb_of_##name, acb_of_##name},
static const struct function {
    const char *name;
    void (*real)(arb_t, arb_t, const arb_t, const arb_t, const arb_t, slong);
    void (*complex)(acb_t, acb_t, const acb_t, const acb_t, const acb_t, slong);
} TABLE[] = {FUNCTIONS(ENTRY, _){NULL, NULL, NULL}};

struct call {
    acb_t value, spare, a, b, z;
    slong prec;
};

static void run(const struct function *f, int is_real, struct call *c) {
    if (is_real)
        f->real(acb_realref(c->value), acb_realref(c->spare), acb_realref(c->a), acb_realref(c->b), acb_realref(c->z), c->prec);
    else
        f->complex(c->value, c->spare, c->a, c->b, c->z, c->prec);
}

static void root(arb_t x, ulong n, slong bits) {
    arf_sqrt_ui(arb_midref(x), n, bits, ARF_RND_NEAR);
}

static double draw(uint64_t *state, uint64_t most) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    uint64_t bits = 6 + (*state >> 24) % (most + 5);
    double odd = (*state >> (64 - bits) | 1) / 1024.0;
    return *state >> 23 & 1 ? -odd : odd;
}

static void draw_arguments(struct call *call, slong k, uint64_t *state) {
    double a = draw(state, 4), c = draw(state, 4), b = draw(state, 4), x = draw(state, 9), y = draw(state, 9);
    acb_set_d_d(call->a, k % 3 == 0 ? round(a) : a, k % 3 == 2 ? c : 0);
    acb_set_d(call->b, b);
    acb_set_d_d(call->z, x, k % 4 == 0 ? 0 : y);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

static void print(const arf_t x, slong digits) {
    arb_t exact;
    arb_init(exact), arb_set_arf(exact, x);
    puts(arb_get_str(exact, digits, ARB_STR_NO_RADIUS));
    arb_clear(exact);
}

int main(int words, char **args) {
    if (words != 4) return 2;
    int is_random = strcmp(args[1], "random") == 0, is_real = strstr(args[2], "-real") != NULL;
    int is_small = strstr(args[2], "-small") != NULL;
    slong digits = is_random ? 40 : atol(args[3]), count = is_random ? atol(args[3]) : 1;
    slong bits = ceil(digits * log2(10));
    const struct function *f = TABLE;
    for (strtok(args[2], "-"); f->name && strcmp(f->name, args[2]) != 0;) f++;
    if (!f->name) return 2;

    struct call *calls = malloc(count * sizeof *calls);
    uint64_t state = 1;
    for (struct call *c = calls; c < calls + count; c++) {
        acb_init(c->value), acb_init(c->spare), acb_init(c->a), acb_init(c->b), acb_init(c->z);
        if (is_random) {
            draw_arguments(c, c - calls, &state);
        } else {
            root(acb_realref(c->a), 2, bits), acb_mul_2exp_si(c->a, c->a, -2), root(acb_realref(c->b), 3, bits);
            root(acb_realref(c->z), is_small ? 5 : 20001, bits);
            if (!is_real) root(acb_imagref(c->z), is_small ? 2 : 3001, bits);
        }
        for (c->prec = bits; run(f, is_real, c), acb_rel_accuracy_bits(c->value) < bits - 4 && c->prec < 40 * bits;)
            c->prec += 4 + (c->prec - bits) / 8;
    }

    double start = now(), best = INFINITY;
    do {
        double lap = now();
        for (slong k = 0; k < count; k++) run(f, is_real, calls + k);
        best = fmin(best, now() - lap);
    } while (now() - start < 0.1);
    printf("%.9g\n", best);

    arf_t radius;
    arf_init(radius);
    for (slong k = 0; k < 2 * count; k++) {
        arb_srcptr part = k % 2 ? acb_imagref(calls[k / 2].value) : acb_realref(calls[k / 2].value);
        print(arb_midref(part), digits + 20);
        if (is_random) arf_set_mag(radius, arb_radref(part)), print(radius, 20);
    }
    return 0;
}
