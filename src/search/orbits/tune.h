#ifdef HC_TUNING
extern double hc_tune[64];
#define TUNE(i, d) (hc_tune[i] >= 0 ? hc_tune[i] : (d))
#else
#define TUNE(i, d) (d)
#endif
