/* A colour sum and a correlator from C, for a quark pair and two gluons. */
#include <ColorFull/colorfull.h>
#include <stdio.h>

int main(void) {
  colorfull_sum* sum = NULL;
  double amplitude[3][2] = {{0}};
  double square = 0;
  double correlators[4][4];
  size_t forward = 0;
  size_t backward = 0;

  int status = colorfull_sum_create(1, 2, COLORFULL_ALL_ORDERS, 3.0, 0.5, &sum);
  if (status == COLORFULL_OK) status = colorfull_sum_index(sum, "[{1,3,4,2}]", &forward);
  if (status == COLORFULL_OK) status = colorfull_sum_index(sum, "[{1,4,3,2}]", &backward);
  amplitude[forward][0] = 1;
  amplitude[backward][0] = -1;
  if (status == COLORFULL_OK) status = colorfull_sum_square(sum, amplitude[0], 3, &square);
  if (status == COLORFULL_OK) status = colorfull_sum_correlators(sum, amplitude[0], 3, correlators[0], 4);

  if (status == COLORFULL_OK)
    printf("square %.3f, <T3.T4> %.3f\n", square, correlators[2][3]);
  else
    fputs(colorfull_last_error(), stderr);
  colorfull_sum_destroy(sum);
  return status;
}
