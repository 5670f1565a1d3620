/* Writes raw 64-bit words until the pipe closes. Put your generator in place of `next`, which is SplitMix64.

       cc -O2 examples/producer.c -o producer
       prng-bench gate --gen 'exec:./producer {seed}' --input-format raw64 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

static uint64_t state;

static uint64_t next(void) {
    uint64_t z = state += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return z ^ z >> 31;
}

int main(int argc, char **argv) {
#ifdef _WIN32
    /* In text mode Windows puts a 0D before every byte 0A. */
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    state = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    uint64_t block[4096];
    do {
        for (size_t i = 0; i < sizeof block / sizeof block[0]; i++) block[i] = next();
    } while (fwrite(block, sizeof block, 1, stdout) == 1);
    return 0;
}
