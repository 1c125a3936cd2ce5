#include <ColorFull/colorfull.h>

int main(void) {
  colorfull_sum* sum = NULL;
  const int is_right = colorfull_sum_create(1, 2, 0, 3, 0.5, &sum) == COLORFULL_OK && colorfull_sum_size(sum) == 2;
  colorfull_sum_destroy(sum);
  return is_right ? 0 : 1;
}
