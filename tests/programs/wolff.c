/* Wolff's cluster algorithm on a 3D Ising lattice at its critical point. With -DGSL it draws from GSL's r250. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifdef GSL
#include <gsl/gsl_rng.h>
static gsl_rng *rng;
#define START() (rng = gsl_rng_alloc(gsl_rng_r250))
#define UNIFORM() gsl_rng_uniform(rng)
#else
#define START() srand(42)
#define UNIFORM() (rand() / (RAND_MAX + 1.0))
#endif

enum { SIDE = 6, SITES = SIDE * SIDE * SIDE };

static int neighbour(int site, int way) {
  int stride = way / 2 == 0 ? 1 : way / 2 == 1 ? SIDE : SIDE * SIDE;
  int place = site / stride % SIDE;
  return site + stride * ((place + (way % 2 ? SIDE - 1 : 1)) % SIDE - place);
}

int main(int count, char **words) {
  long clusters = count > 1 ? atol(words[1]) : 1000000;
  double joining = 1 - exp(-2 * 0.2216546), sizes = 0, tried = 0, joined = 0;
  int spins[SITES] = {0}, queue[SITES], around[SITES][6];
  clock_t start = clock();
  START();
  for (int site = 0; site < SITES; site++)
    for (int way = 0; way < 6; way++) around[site][way] = neighbour(site, way);
  for (long cluster = 0; cluster < clusters; cluster++) {
    int size = 1, old = spins[queue[0] = UNIFORM() * SITES];
    spins[queue[0]] = !old;
    for (int next = 0; next < size; next++)
      for (int way = 0; way < 6; way++) {
        int other = around[queue[next]][way];
        if (spins[other] == old && (tried++, UNIFORM() < joining)) spins[queue[size++] = other] = !old;
      }
    sizes += size;
    joined += size - 1;
  }
  printf("mean cluster size = %.5f\nacceptance = %.7f\n", sizes / clusters, joined / tried);
  printf("done in %.4f s\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  return 0;
}
