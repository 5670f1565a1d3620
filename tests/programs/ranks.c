/* Estimates pi in several MPI ranks, or with -fopenmp in several threads. With an argument, each has its own seed. */
#include <stdio.h>
#include <stdlib.h>

#ifdef _OPENMP
#include <omp.h>
#else
#include <mpi.h>
#endif

static long hits(unsigned short seed) {
  unsigned short state[3] = {0x330e, seed, 0};
  long inside = 0;
  for (int point = 0; point < 10000; point++) {
    double x = erand48(state), y = erand48(state);
    inside += x * x + y * y < 1;
  }
  return inside;
}

int main(int count, char **words) {
  int is_mended = count > 1, rank = 0;
  long all = 0;
#ifdef _OPENMP
#pragma omp parallel num_threads(2) reduction(+ : all)
  all += hits(42 + is_mended * omp_get_thread_num());
#else
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  srand(42 + is_mended * rank);
  long own = hits(rand());
  MPI_Reduce(&own, &all, 1, MPI_LONG, MPI_SUM, 0, MPI_COMM_WORLD);
  MPI_Finalize();
#endif
  if (rank == 0) printf("pi = %f\n", all / 5000.0);
  return 0;
}
