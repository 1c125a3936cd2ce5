! Times one square through the Fortran module, beside the bare function of the C interface.
program fortran_calls
  use, intrinsic :: iso_c_binding
  use colorfull
  use colorfull_c
  implicit none
  integer, parameter :: calls = 20000, rounds = 100
  type(color_sum) :: total
  type(c_ptr) :: handle
  complex(c_double_complex), allocatable :: v(:)
  real(c_double) :: square, best(2)
  integer(c_int64_t) :: times(0:2), rate
  integer :: gluons, round, at

  do gluons = 2, 5
    call total%create(1, gluons, loops=0)
    if (colorfull_sum_create(1, gluons, 0, 3d0, 0.5d0, handle) /= 0) error stop
    v = [(cmplx(sin(1d0 * at), 1, c_double), at=1, int(total%size()))]
    best = huge(best)
    do round = 1, rounds
      call system_clock(times(0), rate)
      do at = 1, calls
        if (colorfull_sum_square(handle, v, size(v, 1, c_size_t), square) /= 0) error stop
      end do
      call system_clock(times(1))
      do at = 1, calls
        square = total%square(v)
      end do
      call system_clock(times(2))
      best = min(best, 1d9 * (times(1:) - times(:1)) / rate / calls)
    end do
    print '(i4, a, f8.1, a, f8.1, a, f6.3)', size(v), ' vectors: C', best(1), ' ns, module', best(2), ' ns, ratio', &
      best(2) / best(1)
    call colorfull_sum_destroy(handle)
  end do
  call total%destroy()
end program
