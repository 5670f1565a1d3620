/* A walk that stops at each step by a chance of 1/16. Its mean length is 16. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(void) {
  long walks = 100000, steps = 0, of_31 = 0;
  clock_t start = clock();
  srand(42);
  for (long walk = 0; walk < walks; walk++) {
    long length = 1;
    while (rand() >= RAND_MAX / 16) length++;
    steps += length;
    of_31 += length == 31;
  }
  printf("mean length = %.5f\nwalks of 31 steps = %ld\n", (double)steps / walks, of_31);
  printf("done in %.4f s\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  return 0;
}
