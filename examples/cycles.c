/* A solver in C for format = "text": each root in turn takes a cycle from a random walk, and the best round wins.
   cc -O2 -o cycles cycles.c && biconpart bench c_suite.toml */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    FILE *in = argc == 5 ? fopen(argv[1], "r") : NULL;
    int n, m, k, read = 0;
    if (!in || fscanf(in, "%d %d %d", &n, &m, &k) != 3) {
        fputs("usage: cycles INSTANCE SOLUTION SECONDS SEED\n", stderr);
        return 2;
    }
    int *root = calloc(k, sizeof(int)), *end = calloc(2 * m + 1, sizeof(int));
    long long *limit = calloc(k, sizeof(long long)), *weight = calloc(n, sizeof(long long));
    for (int p = 0; p < k; p++) read += fscanf(in, "%d %lld", &root[p], &limit[p]);
    for (int v = 0; v < n; v++) read += fscanf(in, "%lld", &weight[v]);
    for (int arc = 0; arc < 2 * m; arc++) read += fscanf(in, "%d", &end[arc]);
    if (read != 2 * k + n + 2 * m) return 2;

    /* The arcs that leave v are first[v], next[first[v]] and so on, plus 1. An arc leads to end[arc ^ 1]. */
    int *first = calloc(n, sizeof(int)), *next = calloc(2 * m + 1, sizeof(int));
    for (int arc = 0; arc < 2 * m; arc++) next[arc] = first[end[arc]], first[end[arc]] = arc + 1;
    int *part = calloc(n, sizeof(int)), *path = calloc(n, sizeof(int));
    long long best = -1;
    srand(atoi(argv[4]));
    do {
        for (int v = 0; v < n; v++) part[v] = -1;
        for (int p = 0; p < k; p++) part[root[p]] = p;
        for (int p = 0; p < k; p++) {
            int length = 0, closed = 0, at = root[p];
            for (long long load = weight[at]; at >= 0;) {
                int choice = -1, choices = 0;
                for (int arc = first[at]; arc; arc = next[arc - 1]) {
                    int v = end[(arc - 1) ^ 1];
                    if (v == root[p] && length >= 2) closed = length;
                    if (part[v] < 0 && load + weight[v] <= limit[p] && rand() % ++choices == 0) choice = v;
                }
                if ((at = choice) >= 0) part[at] = p, load += weight[at], path[length++] = at;
            }
            while (length > closed) part[path[--length]] = -1;
        }
        long long covered = 0;
        for (int v = 0; v < n; v++) covered += part[v] >= 0 ? weight[v] : 0;
        if (covered > best) { /* Each rewrite becomes a point of the run's trace. */
            FILE *out = fopen(argv[2], "w");
            if (!out) return 1;
            for (int v = 0; v < n; v++) fprintf(out, "%d\n", part[v]);
            fclose(out);
            best = covered;
        }
    } while (clock() < 0.9 * atof(argv[3]) * CLOCKS_PER_SEC);
    return 0;
}
