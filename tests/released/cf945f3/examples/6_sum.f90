! A colour sum and a correlator from Fortran, for a quark pair and two gluons.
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

  call check(colorfull_sum_create(1, 2, colorfull_all_orders, 3.0_c_double, 0.5_c_double, handle))
  call check(colorfull_sum_square(handle, amplitude, 3_c_size_t, square))
  call check(colorfull_sum_correlators(handle, amplitude, 3_c_size_t, correlators, 4_c_size_t))
  print '(a, f0.3, a, f0.3)', 'square ', square, ', <T3.T4> ', correlators(3, 4)
  call colorfull_sum_destroy(handle)
end program
