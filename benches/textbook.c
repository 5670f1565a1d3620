/* The baseline of the Wolff benchmark: the textbook loop on 16x16 at T_c, fed by R250 in blocks.
   It prints the mean energy per spin, its variance and, last, CPU nanoseconds per random number. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define SIDE 16
#define SITES (SIDE * SIDE)
#define CLUSTERS 400000
#define SHORT_LAG 103
#define LONG_LAG 250
#define END 8442

static uint32_t state[END];
static size_t cursor = END;
static uint64_t made;

static uint32_t next(void) {
    if (cursor == END) {
        memcpy(state, &state[END - LONG_LAG], LONG_LAG * sizeof state[0]);
        for (cursor = LONG_LAG; cursor < END; ++cursor)
            state[cursor] = state[cursor - SHORT_LAG] ^ state[cursor - LONG_LAG];
        cursor = LONG_LAG;
        made += END - LONG_LAG;
    }
    return state[cursor++];
}

static uint8_t up[SITES], beside[SITES][4];

static void flip_cluster(uint32_t threshold) {
    uint8_t members[SITES] = {next() / (UINT32_MAX / SITES + 1)};
    const uint8_t before = up[members[0]];
    up[members[0]] = !before;
    for (unsigned done = 0, size = 1; done < size; ++done) {
        const unsigned site = members[done];
        for (unsigned way = 0; way < 4; ++way) {
            const unsigned other = beside[site][way];
            if (up[other] != before || next() >= threshold) continue;
            up[other] = !before;
            members[size++] = other;
        }
    }
}

int main(void) {
    uint64_t weyl = 0;
    for (size_t i = END - LONG_LAG; i < END; ++i) {
        weyl += 0x9e3779b97f4a7c15u;
        state[i] = (weyl ^ weyl >> 29) * 0xbf58476d1ce4e5b9u >> 32;
    }
    for (unsigned site = 0; site < SITES; ++site) {
        const unsigned x = site % SIDE;
        beside[site][0] = site - x + (x + 1) % SIDE;
        beside[site][1] = site - x + (x + SIDE - 1) % SIDE;
        beside[site][2] = (site + SIDE) % SITES;
        beside[site][3] = (site + SITES - SIDE) % SITES;
    }
    double first = 0, second = 0;
    for (int cluster = 0; cluster < CLUSTERS; ++cluster) {
        flip_cluster((2 - sqrt(2)) * 4294967296.0);
        int unlike = 0;
        for (unsigned site = 0; site < SITES; ++site)
            unlike += (up[site] ^ up[beside[site][0]]) + (up[site] ^ up[beside[site][2]]);
        const double energy = 2.0 * unlike / SITES - 2;
        first += energy / CLUSTERS;
        second += energy * energy / CLUSTERS;
    }
    printf("%f %f %.2f\n", first, second - first * first, 1e9 * clock() / CLOCKS_PER_SEC / made);
}
