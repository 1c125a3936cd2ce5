! Colour sums and correlators from Fortran, for a quark pair and two gluons: one amplitude, and then many events.
module colorfull
  use, intrinsic :: iso_c_binding
  implicit none
  integer(c_int), parameter :: colorfull_ok = 0, colorfull_all_orders = -1

  interface
    integer(c_int) function colorfull_sum_create(quark_pairs, gluons, loops, nc, tr, sum) bind(c)
      import
      integer(c_int), value :: quark_pairs, gluons, loops
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function

    subroutine colorfull_sum_destroy(sum) bind(c)
      import
      type(c_ptr), value :: sum
    end subroutine

    integer(c_int) function colorfull_sum_square(sum, v, length, square) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length
      real(c_double), intent(out) :: square
    end function

    integer(c_int) function colorfull_sum_correlators(sum, v, length, matrix, partons) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, partons
      real(c_double), intent(out) :: matrix(partons, partons)
    end function

    integer(c_int) function colorfull_sum_squares_split(sum, re, im, length, count, stride, helicities, &
                                                        weights, squares) bind(c)
      import
      type(c_ptr), value :: sum
      integer(c_size_t), value :: length, count, stride, helicities
      real(c_double), intent(in) :: re(stride, length, helicities), im(stride, length, helicities), weights(helicities)
      real(c_double), intent(out) :: squares(count)
    end function

    integer(c_int) function colorfull_sum_correlators_split_float(sum, re, im, length, count, stride, helicities, &
                                                                  weights, matrices, partons) bind(c)
      import
      type(c_ptr), value :: sum
      integer(c_size_t), value :: length, count, stride, helicities, partons
      real(c_float), intent(in) :: re(stride, length, helicities), im(stride, length, helicities), weights(helicities)
      real(c_float), intent(out) :: matrices(count, partons, partons)
    end function

    type(c_ptr) function colorfull_last_error() bind(c)
      import
    end function

    subroutine puts(text) bind(c)
      import
      type(c_ptr), value :: text
    end subroutine
  end interface

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status == colorfull_ok) return
    call puts(colorfull_last_error())
    error stop
  end subroutine
end module

program sum_example
  use colorfull
  implicit none
  type(c_ptr) :: handle
  ! In the order that `colorfull basis --quarks 1 --gluons 2` prints.
  complex(c_double_complex), parameter :: amplitude(3) = [(1, 0), (-1, 0), (0, 0)]
  real(c_double) :: square, correlators(4, 4)
  ! The events come first, and so lie side by side in memory.
  integer(c_size_t), parameter :: events = 16, vectors = 3, helicities = 2
  real(c_double), parameter :: weights(helicities) = [2.0, 1.0]
  real(c_double) :: re(events, vectors, helicities), im(events, vectors, helicities), squares(events)
  real(c_float) :: matrices(events, 4, 4)
  integer :: event

  call check(colorfull_sum_create(1, 2, colorfull_all_orders, 3.0_c_double, 0.5_c_double, handle))
  call check(colorfull_sum_square(handle, amplitude, 3_c_size_t, square))
  call check(colorfull_sum_correlators(handle, amplitude, 3_c_size_t, correlators, 4_c_size_t))
  print '(a, f0.3, a, f0.3)', 'square ', square, ', <T3.T4> ', correlators(3, 4)

  re = 0
  im = 0
  do event = 1, events
    re(event, :, 1) = real(amplitude) * event / events
    im(event, :, 2) = real(amplitude)
  end do
  call check(colorfull_sum_squares_split(handle, re, im, vectors, events, events, helicities, weights, squares))
  ! Single precision is twice as quick, and has about six digits.
  call check(colorfull_sum_correlators_split_float(handle, real(re, c_float), real(im, c_float), vectors, events, &
                                                   events, helicities, real(weights, c_float), matrices, 4_c_size_t))
  print '(a, f0.2, a, f0.2)', 'event 8 over helicities: square ', squares(8), ', <T3.T4> ', matrices(8, 3, 4)
  call colorfull_sum_destroy(handle)
end program
