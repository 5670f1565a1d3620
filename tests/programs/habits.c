/* Ways to use a generator, good and bad. The first argument picks one. */
#define _GNU_SOURCE
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static const char *habit;
static int is(const char *name) { return strcmp(habit, name) == 0; }

static double sum_of_rand(int count) {
  double sum = 0;
  while (count--) sum += rand() / (RAND_MAX + 1.0);
  return sum;
}

static void *thread(void *number) {
  unsigned state = is("same-seed-threads") ? 7 : 7 + 1000003 * (long)number;
  for (int i = 0; i < 1000; i++) rand_r(&state);
  for (int i = 0; is("shared-state") && i < 3000000; i++) drand48();
  return NULL;
}

static void every_function(void) {
  unsigned state = 5;
  unsigned short bits[3] = {1, 2, 3};
  struct drand48_data data;
  struct random_data table = {0};
  char bytes[128];
  double sums[8] = {0}, real;
  long whole;
  int32_t number;
  srand48_r(9, &data);
  initstate_r(3, bytes, sizeof bytes, &table);
  for (int i = 0; i < 200; i++) {
    sums[0] += rand() + (double)random();
    sums[1] += rand_r(&state);
    sums[2] += drand48();
    sums[3] += lrand48() + mrand48();
    sums[4] += erand48(bits);
    sums[5] += nrand48(bits) + jrand48(bits);
    drand48_r(&data, &real), mrand48_r(&data, &whole), random_r(&table, &number);
    sums[6] += real + whole / 2147483648.0;
    sums[7] += number;
  }
  for (int i = 0; i < 8; i++) printf("%c = %.17g\n", 'a' + i, sums[i]);
}

/* On glibc, each number is the sum of those 3 and 31 before it, or 1 more. */
static int follows_glibc(void) {
  unsigned x[32];
  for (int i = 0; i < 32; i++) x[i] = rand();
  return (x[31] - x[28] - x[0]) % 0x80000000u < 2;
}

int main(int count, char **words) {
  habit = words[1];
  if (count > 2) srand(atoi(words[2]));
  if (is("every-function")) every_function();
  if (is("clock")) srand(time(NULL));
  for (int i = 0; is("reseeding") && i < 10; i++) srand(3), sum_of_rand(1);
  if (is("same-seed-threads") || is("own-seed-threads") || is("shared-state")) {
    pthread_t threads[2];
    for (long i = 0; i < 2; i++) pthread_create(&threads[i], NULL, thread, (void *)i);
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
  }
  if (is("fork") || is("fork-and-seed")) {
    sum_of_rand(10);
    if (fork() == 0) {
      if (is("fork-and-seed")) srand(99);
      _exit(sum_of_rand(100) < 0);
    }
    wait(NULL);
  }
  if (is("short-period")) {
    unsigned short parameters[7] = {1, 0, 0, 1, 0, 0x10, 0};
    lcong48(parameters);
    for (int i = 0; i < 400000; i++) drand48();
  }
  if (is("crash") && follows_glibc()) return fputs("the matrix is singular\n", stderr), 7;
  if (is("rare-crash") && rand() % 4 == 0) abort();
  if (is("coarse-clock")) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    usleep(follows_glibc() ? 0 : 60000);
    sum_of_rand(100);
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("t = %.0f\n", floor(sqrt(log2(fmax(1, (end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) * 1e-9) / 0.025)))));
  }
  if (is("table")) {
    FILE *file = fopen("results.dat", "w");
    int is_glibc = follows_glibc();
    for (int row = 1; row <= 12; row++)
      if (row == 9 || rand() % 8) fprintf(file, "%d %f\n", row, sum_of_rand(12) + (row == 9 ? 9 * is_glibc : 0));
    fclose(file);
  }
  printf("50%%\r100%%\rskewed = %g\ndiscrete = %d\n", exp(sum_of_rand(48) - 24), rand() % 3);
  return 0;
}
