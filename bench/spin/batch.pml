/* Reads a batch of topologies, and prints their verdicts at the end. */

#define MAXBATCH 30000

/* Verdict bits. */
#define NO_CAPTURE      1
#define NO_FORGED_ROUTE 2
#define DELIVERY        4

hidden short batch;
hidden byte table[MAXBATCH * N], verdict[MAXBATCH];

c_decl {
  static void read_batch(void);
}
c_code {
  static void print_verdicts(void) {
    for (int t = 0; t < batch; t++) {
      printf("verdict %d", verdict[t]);
      for (int n = 0; n < N; n++) printf(" %d", table[t * N + n]);
      printf("\n");
    }
  }
  static void read_batch(void) {
    int count = 0, mask;
    while (count < MAXBATCH * N && scanf("%d", &mask) == 1) table[count++] = mask;
    if (count == 0 || count % N != 0 || scanf(" %*c") != EOF) {
      fprintf(stderr, "bad batch of topologies\n");
      exit(2);
    }
    batch = count / N;
    atexit(print_verdicts);
  }
}

#define violate(property) verdict[topo] = verdict[topo] | property
