/* Wolff's cluster algorithm on a cubic Ising lattice at its critical point, on rand().
   With -DGSL it runs on a square lattice and GSL's r250, and measures the energy too. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifdef GSL
#include <gsl/gsl_rng.h>
static gsl_rng *rng;
#define START() (rng = gsl_rng_alloc(gsl_rng_r250))
#define UNIFORM() gsl_rng_uniform(rng)
#define COUPLING 0.44068679
enum { SIDE = 16, SITES = SIDE * SIDE, WAYS = 4, CLUSTERS = 200000 };
#else
#define START() srand(42)
#define UNIFORM() (rand() / (RAND_MAX + 1.0))
#define COUPLING 0.2216546
enum { SIDE = 6, SITES = SIDE * SIDE * SIDE, WAYS = 6, CLUSTERS = 1000000 };
#endif

static int neighbour(int site, int way) {
  int stride = way / 2 == 0 ? 1 : way / 2 == 1 ? SIDE : SIDE * SIDE;
  int place = site / stride % SIDE;
  return site + stride * ((place + (way % 2 ? SIDE - 1 : 1)) % SIDE - place);
}

int main(int count, char **words) {
  long clusters = count > 1 ? atol(words[1]) : CLUSTERS;
  double joining = 1 - exp(-2 * COUPLING), energy = 0, sizes = 0, tried = 0, joined = 0;
  int spins[SITES] = {0}, queue[SITES], around[SITES][WAYS];
  clock_t start = clock();
  START();
  for (int site = 0; site < SITES; site++)
    for (int way = 0; way < WAYS; way++) around[site][way] = neighbour(site, way);
  for (long cluster = 0; cluster < clusters; cluster++) {
    int size = 1, old = spins[queue[0] = UNIFORM() * SITES];
    spins[queue[0]] = !old;
    for (int next = 0; next < size; next++)
      for (int way = 0; way < WAYS; way++) {
        int other = around[queue[next]][way];
        if (spins[other] == old && (tried++, UNIFORM() < joining)) spins[queue[size++] = other] = !old;
      }
    sizes += size;
    joined += size - 1;
#ifdef GSL
    int unlike = 0;
    for (int site = 0; site < SITES; site++)
      unlike += (spins[site] != spins[around[site][0]]) + (spins[site] != spins[around[site][2]]);
    energy += 2.0 * unlike / SITES - 2;
#endif
  }
  if (energy != 0) printf("energy = %.6f\n", energy / clusters);
  printf("mean cluster size = %.5f\nacceptance = %.7f\n", sizes / clusters, joined / tried);
  printf("done in %.4f s\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  return 0;
}
