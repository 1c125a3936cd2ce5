! Colour sums and colour charges for Fortran 2008. Compile this file with your own compiler, and link -lColorFull.
!
! Vectors and partons are counted from 1. Nc is 3 and TR is 1/2 unless they are given. Every call that can fail takes an
! optional status, which is 0 after a success; otherwise colorfull_message() has the cause. Without it, a failure
! prints its cause and stops the program. A copy of an object shares its tables, so destroy only one of the two.

! The functions of ColorFull/colorfull.h, as they are. Programs use the module colorfull below.
module colorfull_c
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    type(c_ptr) function colorfull_last_error() bind(c)
      import
    end function
    integer(c_int) function colorfull_refuse(message) bind(c)
      import
      character(kind=c_char), intent(in) :: message(*)
    end function
    integer(c_int) function colorfull_multiplets_create(pairs, gluons, order, nc, tr, basis) bind(c)
      import
      integer(c_int), value :: pairs, gluons
      integer(c_int), intent(in) :: order(*)
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: basis
    end function
    integer(c_int) function colorfull_multiplets_create_partons(partons, count, order, nc, tr, basis) bind(c)
      import
      integer(c_int), intent(in) :: partons(*), order(*)
      integer(c_size_t), value :: count
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: basis
    end function
    subroutine colorfull_multiplets_destroy(basis) bind(c)
      import
      type(c_ptr), value :: basis
    end subroutine
    pure integer(c_size_t) function colorfull_multiplets_size(basis) bind(c)
      import
      type(c_ptr), value :: basis
    end function
    integer(c_int) function colorfull_multiplets_chain(basis, index, text, capacity) bind(c)
      import
      type(c_ptr), value :: basis
      integer(c_size_t), value :: index, capacity
      character(kind=c_char), intent(out) :: text(*)
    end function
    integer(c_int) function colorfull_multiplets_decompose(basis, text, state, length) bind(c)
      import
      type(c_ptr), value :: basis
      character(kind=c_char), intent(in) :: text(*)
      complex(c_double_complex), intent(inout) :: state(*)
      integer(c_size_t), value :: length
    end function
    integer(c_int) function colorfull_multiplets_from_traces(basis, loops, v, length, state, state_length) bind(c)
      import
      type(c_ptr), value :: basis
      integer(c_int), value :: loops
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, state_length
      complex(c_double_complex), intent(inout) :: state(*)
    end function
    integer(c_int) function colorfull_multiplets_from_adjoint(basis, v, length, state, state_length) bind(c)
      import
      type(c_ptr), value :: basis
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, state_length
      complex(c_double_complex), intent(inout) :: state(*)
    end function
    integer(c_int) function colorfull_sum_create(pairs, gluons, loops, nc, tr, sum) bind(c)
      import
      integer(c_int), value :: pairs, gluons, loops
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int) function colorfull_sum_create_partons(partons, count, loops, nc, tr, sum) bind(c)
      import
      integer(c_int), intent(in) :: partons(*)
      integer(c_size_t), value :: count
      integer(c_int), value :: loops
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int) function colorfull_sum_create_tree_gluon(gluons, nc, tr, sum) bind(c)
      import
      integer(c_int), value :: gluons
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int) function colorfull_sum_create_adjoint(gluons, nc, tr, sum) bind(c)
      import
      integer(c_int), value :: gluons
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int) function colorfull_sum_create_tree_gluon_partons(partons, count, nc, tr, sum) bind(c)
      import
      integer(c_int), intent(in) :: partons(*)
      integer(c_size_t), value :: count
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int) function colorfull_sum_create_adjoint_partons(partons, count, nc, tr, sum) bind(c)
      import
      integer(c_int), intent(in) :: partons(*)
      integer(c_size_t), value :: count
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int) function colorfull_sum_create_multiplet(basis, sum) bind(c)
      import
      type(c_ptr), value :: basis
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int) function colorfull_sum_create_from_file(path, nc, tr, sum) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function
    integer(c_int) function colorfull_sum_create_from_text(text, nc, tr, sum) bind(c)
      import
      character(kind=c_char), intent(in) :: text(*)
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: sum
    end function
    subroutine colorfull_sum_destroy(sum) bind(c)
      import
      type(c_ptr), value :: sum
    end subroutine
    pure integer(c_size_t) function colorfull_sum_size(sum) bind(c)
      import
      type(c_ptr), value :: sum
    end function
    pure integer(c_size_t) function colorfull_sum_partons(sum) bind(c)
      import
      type(c_ptr), value :: sum
    end function
    integer(c_int) function colorfull_sum_vector(sum, index, text, capacity) bind(c)
      import
      type(c_ptr), value :: sum
      integer(c_size_t), value :: index, capacity
      character(kind=c_char), intent(out) :: text(*)
    end function
    integer(c_int) function colorfull_sum_index(sum, text, index) bind(c)
      import
      type(c_ptr), value :: sum
      character(kind=c_char), intent(in) :: text(*)
      integer(c_size_t), intent(out) :: index
    end function
    integer(c_int) function colorfull_sum_square(sum, v, length, square) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length
      real(c_double), intent(inout) :: square
    end function
    integer(c_int) function colorfull_sum_squares(sum, v, length, count, squares) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, count
      real(c_double), intent(inout) :: squares(*)
    end function
    integer(c_int) function colorfull_sum_product(sum, u, v, length, product) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: u(*), v(*)
      integer(c_size_t), value :: length
      complex(c_double_complex), intent(inout) :: product
    end function
    integer(c_int) function colorfull_sum_apply(sum, v, length, image) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length
      complex(c_double_complex), intent(inout) :: image(*)
    end function
    integer(c_int) function colorfull_sum_correlators(sum, v, length, matrix, partons) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, partons
      real(c_double), intent(inout) :: matrix(*)
    end function
    integer(c_int) function colorfull_sum_correlators_many(sum, v, length, count, matrices, partons) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, count, partons
      real(c_double), intent(inout) :: matrices(*)
    end function
    integer(c_int) function colorfull_sum_products(sum, u, v, length, count, products) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: u(*), v(*)
      integer(c_size_t), value :: length, count
      complex(c_double_complex), intent(inout) :: products(*)
    end function
    integer(c_int) function colorfull_sum_correlated_products(sum, u, v, length, count, matrices, partons) bind(c)
      import
      type(c_ptr), value :: sum
      complex(c_double_complex), intent(in) :: u(*), v(*)
      integer(c_size_t), value :: length, count, partons
      complex(c_double_complex), intent(inout) :: matrices(*)
    end function
    integer(c_int) function colorfull_sum_squares_split( &
        sum, re, im, length, count, stride, helicities, weights, results) bind(c)
      import
      type(c_ptr), value :: sum
      real(c_double), intent(in) :: re(*), im(*), weights(*)
      integer(c_size_t), value :: length, count, stride, helicities
      real(c_double), intent(inout) :: results(*)
    end function
    integer(c_int) function colorfull_sum_squares_split_float( &
        sum, re, im, length, count, stride, helicities, weights, results) bind(c)
      import
      type(c_ptr), value :: sum
      real(c_float), intent(in) :: re(*), im(*), weights(*)
      integer(c_size_t), value :: length, count, stride, helicities
      real(c_float), intent(inout) :: results(*)
    end function
    integer(c_int) function colorfull_sum_correlators_split( &
        sum, re, im, length, count, stride, helicities, weights, results, partons) bind(c)
      import
      type(c_ptr), value :: sum
      real(c_double), intent(in) :: re(*), im(*), weights(*)
      integer(c_size_t), value :: length, count, stride, helicities, partons
      real(c_double), intent(inout) :: results(*)
    end function
    integer(c_int) function colorfull_sum_correlators_split_float( &
        sum, re, im, length, count, stride, helicities, weights, results, partons) bind(c)
      import
      type(c_ptr), value :: sum
      real(c_float), intent(in) :: re(*), im(*), weights(*)
      integer(c_size_t), value :: length, count, stride, helicities, partons
      real(c_float), intent(inout) :: results(*)
    end function
    integer(c_int) function colorfull_conversion_create(partons, count, from, to, loops, nc, tr, conversion) bind(c)
      import
      integer(c_int), intent(in) :: partons(*)
      integer(c_size_t), value :: count
      character(kind=c_char), intent(in) :: from(*), to(*)
      integer(c_int), value :: loops
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: conversion
    end function
    subroutine colorfull_conversion_destroy(conversion) bind(c)
      import
      type(c_ptr), value :: conversion
    end subroutine
    pure integer(c_size_t) function colorfull_conversion_source_size(conversion) bind(c)
      import
      type(c_ptr), value :: conversion
    end function
    pure integer(c_size_t) function colorfull_conversion_target_size(conversion) bind(c)
      import
      type(c_ptr), value :: conversion
    end function
    integer(c_int) function colorfull_conversion_apply(conversion, v, length, count, results, result_length) bind(c)
      import
      type(c_ptr), value :: conversion
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, count, result_length
      complex(c_double_complex), intent(inout) :: results(*)
    end function
    integer(c_int) function colorfull_charges_create_partons(partons, count, nc, tr, charges) bind(c)
      import
      integer(c_int), intent(in) :: partons(*)
      integer(c_size_t), value :: count
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: charges
    end function
    integer(c_int) function colorfull_charges_create(pairs, gluons, nc, tr, charges) bind(c)
      import
      integer(c_int), value :: pairs, gluons
      real(c_double), value :: nc, tr
      type(c_ptr), intent(out) :: charges
    end function
    integer(c_int) function colorfull_charges_create_multiplet(basis, charges) bind(c)
      import
      type(c_ptr), value :: basis
      type(c_ptr), intent(out) :: charges
    end function
    subroutine colorfull_charges_destroy(charges) bind(c)
      import
      type(c_ptr), value :: charges
    end subroutine
    pure integer(c_size_t) function colorfull_charges_size(charges) bind(c)
      import
      type(c_ptr), value :: charges
    end function
    pure integer(c_size_t) function colorfull_charges_partons(charges) bind(c)
      import
      type(c_ptr), value :: charges
    end function
    integer(c_int) function colorfull_charges_dipoles(charges, v, length, c, partons, image) bind(c)
      import
      type(c_ptr), value :: charges
      complex(c_double_complex), intent(in) :: v(*), c(*)
      integer(c_size_t), value :: length, partons
      complex(c_double_complex), intent(inout) :: image(*)
    end function
    integer(c_int) function colorfull_charges_evolve(charges, v, length, c, partons, image) bind(c)
      import
      type(c_ptr), value :: charges
      complex(c_double_complex), intent(in) :: v(*), c(*)
      integer(c_size_t), value :: length, partons
      complex(c_double_complex), intent(inout) :: image(*)
    end function
    integer(c_int) function colorfull_charges_dipoles_many(charges, v, length, count, c, partons, c_count, images) bind(c)
      import
      type(c_ptr), value :: charges
      complex(c_double_complex), intent(in) :: v(*), c(*)
      integer(c_size_t), value :: length, count, partons, c_count
      complex(c_double_complex), intent(inout) :: images(*)
    end function
    integer(c_int) function colorfull_charges_evolve_many(charges, v, length, count, c, partons, c_count, images) bind(c)
      import
      type(c_ptr), value :: charges
      complex(c_double_complex), intent(in) :: v(*), c(*)
      integer(c_size_t), value :: length, count, partons, c_count
      complex(c_double_complex), intent(inout) :: images(*)
    end function
    integer(c_int) function colorfull_charges_apply(charges, text, v, length, image) bind(c)
      import
      type(c_ptr), value :: charges
      character(kind=c_char), intent(in) :: text(*)
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length
      complex(c_double_complex), intent(inout) :: image(*)
    end function
    integer(c_int) function colorfull_charges_emit(charges, v, length, w, partons, image, image_length) bind(c)
      import
      type(c_ptr), value :: charges
      complex(c_double_complex), intent(in) :: v(*), w(*)
      integer(c_size_t), value :: length, partons, image_length
      complex(c_double_complex), intent(inout) :: image(*)
    end function
    integer(c_int) function colorfull_charges_split(charges, v, length, gluon, image, image_length) bind(c)
      import
      type(c_ptr), value :: charges
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, image_length
      integer(c_int), value :: gluon
      complex(c_double_complex), intent(inout) :: image(*)
    end function
    integer(c_int) function colorfull_charges_double_correlators(charges, v, length, results, partons) bind(c)
      import
      type(c_ptr), value :: charges
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, partons
      real(c_double), intent(inout) :: results(*)
    end function
    integer(c_int) function colorfull_charges_triple_correlators(charges, v, length, results, partons) bind(c)
      import
      type(c_ptr), value :: charges
      complex(c_double_complex), intent(in) :: v(*)
      integer(c_size_t), value :: length, partons
      real(c_double), intent(inout) :: results(*)
    end function
  end interface
end module

module colorfull
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use colorfull_c
  implicit none
  private
  public :: color_sum, color_charges, color_conversion, multiplet_basis, colorfull_message

  integer, parameter, public :: colorfull_ok = 0, colorfull_bad_argument = 1, colorfull_failed = 2
  integer, parameter :: n = c_size_t, all_orders = -1, longest_text = 4096
  ! The bits of two NaNs.
  integer(c_int64_t), parameter :: not_a_number(2) = -1

  ! An orthonormal multiplet basis of any size, for an integer Nc.
  type multiplet_basis
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => multiplets_create, destroy => multiplets_destroy, size => multiplets_size
    procedure :: create_partons => multiplets_create_partons
    procedure :: chain => multiplets_chain, decompose => multiplets_decompose
    procedure :: from_traces => multiplets_from_traces, from_adjoint => multiplets_from_adjoint
  end type

  ! conjg(v) C v and <v|Ti.Tj|v> for amplitudes v(vectors) or v(vectors, events). Threads may share one object.
  type color_sum
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => sum_create, create_tree_gluon => sum_create_tree_gluon, create_adjoint => sum_create_adjoint
    procedure :: create_multiplet => sum_create_multiplet, create_partons => sum_create_partons
    procedure :: create_tree_gluon_partons => sum_create_tree_gluon_partons
    procedure :: create_adjoint_partons => sum_create_adjoint_partons
    procedure :: create_from_file => sum_create_from_file, create_from_text => sum_create_from_text
    procedure :: destroy => sum_destroy, size => sum_size, partons => sum_partons
    procedure :: vector => sum_vector, index => sum_index
    procedure :: square => sum_square, squares => sum_squares, product => sum_product, apply => sum_apply
    procedure :: products => sum_products
    generic :: correlators => sum_correlators, sum_correlators_many
    generic :: correlated_products => sum_correlated_product, sum_correlated_products
    ! These take re(events, vectors, helicities) and im alike, in either precision, and sum over the helicities.
    ! The results are (events) or (events, partons, partons). If they have fewer events than re, the first ones count.
    generic :: split_squares => split_squares_double, split_squares_float
    generic :: split_correlators => split_correlators_double, split_correlators_float
    procedure, private :: sum_correlators, sum_correlators_many, sum_correlated_product, sum_correlated_products
    procedure, private :: split_squares_double, split_squares_float, split_correlators_double, split_correlators_float
  end type

  ! The charges Ti on states in the all-orders trace basis or in multiplets. c(i, j) is the factor of Ti.Tj, for i < j.
  type color_charges
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => charges_create, create_multiplet => charges_create_multiplet
    procedure :: create_partons => charges_create_partons
    procedure :: destroy => charges_destroy, size => charges_size, partons => charges_partons
    procedure :: dipoles => charges_dipoles, evolve => charges_evolve, emit => charges_emit, split => charges_split
    procedure :: dipoles_many => charges_dipoles_many, evolve_many => charges_evolve_many, apply => charges_apply
    procedure :: double_correlators => charges_double_correlators, triple_correlators => charges_triple_correlators
  end type

  ! Takes states v(vectors, events) from one kind of basis to another. Threads may share one object.
  type color_conversion
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => conversion_create, destroy => conversion_destroy, apply => conversion_apply
    procedure :: source_size => conversion_source_size, target_size => conversion_target_size
  end type

contains

  ! The cause of this thread's last failure.
  function colorfull_message() result(text)
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(colorfull_last_error(), letters, [longest_text])
    text = ''
    do while (letters(len(text) + 1) /= c_null_char)
      text = text // letters(len(text) + 1)
    end do
  end function

  subroutine report(outcome, status)
    integer(c_int), value :: outcome
    integer, intent(out), optional :: status
    if (present(status)) then
      status = outcome
    else if (outcome /= colorfull_ok) then
      call stop_with_message()
    end if
  end subroutine

  subroutine stop_with_message()
    write (error_unit, '(2a)') 'ColorFullRs: ', colorfull_message()
    flush (error_unit)
    error stop 1
  end subroutine

  logical function fits(name, given, expected, status)
    character(*), intent(in) :: name
    integer, intent(in) :: given(:), expected(:)
    integer, intent(out), optional :: status
    fits = all(given == expected)
    if (.not. fits) call refuse('the shape of ' // name // ' is ' // listed(given) // ', but must be ' &
                                // listed(expected), status)
  end function

  logical function is_index(index, vectors, status)
    integer, intent(in) :: index
    integer(n), intent(in) :: vectors
    integer, intent(out), optional :: status
    is_index = index >= 1 .and. index <= vectors
    if (.not. is_index) call refuse('there is no vector ' // listed([index]) // ': they are counted from 1', status)
  end function

  subroutine refuse(cause, status)
    character(*), intent(in) :: cause
    integer, intent(out), optional :: status
    call report(colorfull_refuse(for_c(cause)), status)
  end subroutine

  ! It needs no internal file, since a caller may be within a print statement.
  pure function listed(numbers) result(text)
    integer, intent(in) :: numbers(:)
    character(:), allocatable :: text
    integer :: at, rest
    text = ')'
    do at = size(numbers), 1, -1
      rest = numbers(at)
      do
        text = achar(iachar('0') + abs(mod(rest, 10))) // text
        rest = rest / 10
        if (rest == 0) exit
      end do
      text = merge('(', ',', at == 1) // repeat('-', merge(1, 0, numbers(at) < 0)) // text
    end do
  end function

  pure function for_c(text)
    character(*), intent(in) :: text
    character(len=len_trim(text) + 1, kind=c_char) :: for_c
    for_c = trim(text) // c_null_char
  end function

  pure real(c_double) function nc_of(nc)
    real(c_double), intent(in), optional :: nc
    nc_of = 3
    if (present(nc)) nc_of = nc
  end function

  pure real(c_double) function tr_of(tr)
    real(c_double), intent(in), optional :: tr
    tr_of = 0.5_c_double
    if (present(tr)) tr_of = tr
  end function

  pure integer(c_int) function loops_of(loops)
    integer, intent(in), optional :: loops
    loops_of = all_orders
    if (present(loops)) loops_of = int(loops, c_int)
  end function

  subroutine multiplets_create(self, quarks, gluons, order, nc, tr, status)
    class(multiplet_basis), intent(inout) :: self
    integer, intent(in) :: quarks, gluons
    integer, intent(in), optional :: order(:)
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    integer, parameter :: most_partons = 40
    integer(c_int) :: own(most_partons), parton
    call self%destroy()
    own = [(parton, parton=1, most_partons)]
    if (present(order)) then
      if (.not. fits('order', shape(order), [min(2 * quarks + gluons, most_partons)], status)) return
      own(:size(order)) = int(order, c_int)
    end if
    call report(colorfull_multiplets_create(int(quarks, c_int), int(gluons, c_int), own, nc_of(nc), tr_of(tr), &
                                            self%handle), status)
  end subroutine

  subroutine multiplets_create_partons(self, partons, order, nc, tr, status)
    class(multiplet_basis), intent(inout) :: self
    integer, intent(in) :: partons(:)
    integer, intent(in), optional :: order(:)
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    integer(c_int) :: own(size(partons)), parton
    call self%destroy()
    own = [(parton, parton=1, size(partons))]
    if (present(order)) then
      if (.not. fits('the order', shape(order), shape(partons), status)) return
      own = int(order, c_int)
    end if
    call report(colorfull_multiplets_create_partons(int(partons, c_int), size(partons, 1, n), own, nc_of(nc), &
                                                    tr_of(tr), self%handle), status)
  end subroutine

  subroutine multiplets_destroy(self)
    class(multiplet_basis), intent(inout) :: self
    call colorfull_multiplets_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  pure integer(n) function multiplets_size(self)
    class(multiplet_basis), intent(in) :: self
    multiplets_size = colorfull_multiplets_size(self%handle)
  end function

  function multiplets_chain(self, index, status) result(text)
    class(multiplet_basis), intent(in) :: self
    integer, intent(in) :: index
    integer, intent(out), optional :: status
    character(:), allocatable :: text
    character(len=longest_text, kind=c_char) :: room
    room = c_null_char
    if (is_index(index, self%size(), status)) &
      call report(colorfull_multiplets_chain(self%handle, index - 1_n, room, len(room, n)), status)
    text = room(:scan(room, c_null_char) - 1)
  end function

  subroutine multiplets_decompose(self, expression, state, status)
    class(multiplet_basis), intent(in) :: self
    character(*), intent(in) :: expression
    complex(c_double_complex), contiguous, intent(inout) :: state(:)
    integer, intent(out), optional :: status
    call report(colorfull_multiplets_decompose(self%handle, for_c(expression), state, size(state, 1, n)), status)
  end subroutine

  subroutine multiplets_from_traces(self, v, state, loops, status)
    class(multiplet_basis), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    complex(c_double_complex), contiguous, intent(inout) :: state(:)
    integer, intent(in), optional :: loops
    integer, intent(out), optional :: status
    call report(colorfull_multiplets_from_traces(self%handle, loops_of(loops), v, size(v, 1, n), state, &
                                                 size(state, 1, n)), status)
  end subroutine

  subroutine multiplets_from_adjoint(self, v, state, status)
    class(multiplet_basis), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    complex(c_double_complex), contiguous, intent(inout) :: state(:)
    integer, intent(out), optional :: status
    call report(colorfull_multiplets_from_adjoint(self%handle, v, size(v, 1, n), state, size(state, 1, n)), status)
  end subroutine

  subroutine sum_create(self, quarks, gluons, loops, nc, tr, status)
    class(color_sum), intent(inout) :: self
    integer, intent(in) :: quarks, gluons
    integer, intent(in), optional :: loops
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_sum_create(int(quarks, c_int), int(gluons, c_int), loops_of(loops), nc_of(nc), tr_of(tr), &
                                     self%handle), status)
  end subroutine

  subroutine sum_create_partons(self, partons, loops, nc, tr, status)
    class(color_sum), intent(inout) :: self
    integer, intent(in) :: partons(:)
    integer, intent(in), optional :: loops
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_sum_create_partons(int(partons, c_int), size(partons, 1, n), loops_of(loops), nc_of(nc), &
                                             tr_of(tr), self%handle), status)
  end subroutine

  subroutine sum_create_tree_gluon(self, gluons, nc, tr, status)
    class(color_sum), intent(inout) :: self
    integer, intent(in) :: gluons
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_sum_create_tree_gluon(int(gluons, c_int), nc_of(nc), tr_of(tr), self%handle), status)
  end subroutine

  subroutine sum_create_adjoint(self, gluons, nc, tr, status)
    class(color_sum), intent(inout) :: self
    integer, intent(in) :: gluons
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_sum_create_adjoint(int(gluons, c_int), nc_of(nc), tr_of(tr), self%handle), status)
  end subroutine

  subroutine sum_create_tree_gluon_partons(self, partons, nc, tr, status)
    class(color_sum), intent(inout) :: self
    integer, intent(in) :: partons(:)
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_sum_create_tree_gluon_partons(int(partons, c_int), size(partons, 1, n), nc_of(nc), &
                                                        tr_of(tr), self%handle), status)
  end subroutine

  subroutine sum_create_adjoint_partons(self, partons, nc, tr, status)
    class(color_sum), intent(inout) :: self
    integer, intent(in) :: partons(:)
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_sum_create_adjoint_partons(int(partons, c_int), size(partons, 1, n), nc_of(nc), &
                                                     tr_of(tr), self%handle), status)
  end subroutine

  subroutine sum_create_from_file(self, path, nc, tr, status)
    class(color_sum), intent(inout) :: self
    character(*), intent(in) :: path
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_sum_create_from_file(for_c(path), nc_of(nc), tr_of(tr), self%handle), status)
  end subroutine

  ! Each string is one vector, in any notation.
  subroutine sum_create_from_text(self, vectors, nc, tr, status)
    class(color_sum), intent(inout) :: self
    character(*), intent(in) :: vectors(:)
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    character(len=len(vectors) + 1, kind=c_char), allocatable :: lines(:)
    call self%destroy()
    allocate (lines(size(vectors) + 1))
    lines(:size(vectors)) = adjustl(vectors) // c_new_line
    lines(size(lines)) = c_null_char
    call report(colorfull_sum_create_from_text(lines, nc_of(nc), tr_of(tr), self%handle), status)
  end subroutine

  subroutine sum_create_multiplet(self, basis, status)
    class(color_sum), intent(inout) :: self
    type(multiplet_basis), intent(in) :: basis
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_sum_create_multiplet(basis%handle, self%handle), status)
  end subroutine

  subroutine sum_destroy(self)
    class(color_sum), intent(inout) :: self
    call colorfull_sum_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  pure integer(n) function sum_size(self)
    class(color_sum), intent(in) :: self
    sum_size = colorfull_sum_size(self%handle)
  end function

  pure integer function sum_partons(self)
    class(color_sum), intent(in) :: self
    sum_partons = int(colorfull_sum_partons(self%handle))
  end function

  function sum_vector(self, index, status) result(text)
    class(color_sum), intent(in) :: self
    integer, intent(in) :: index
    integer, intent(out), optional :: status
    character(:), allocatable :: text
    character(len=longest_text, kind=c_char) :: room
    room = c_null_char
    if (is_index(index, self%size(), status)) &
      call report(colorfull_sum_vector(self%handle, index - 1_n, room, len(room, n)), status)
    text = room(:scan(room, c_null_char) - 1)
  end function

  ! It is 0 after a failure.
  integer(n) function sum_index(self, text, status)
    class(color_sum), intent(in) :: self
    character(*), intent(in) :: text
    integer, intent(out), optional :: status
    integer(c_int) :: outcome
    outcome = colorfull_sum_index(self%handle, for_c(text), sum_index)
    sum_index = merge(sum_index + 1, 0_n, outcome == colorfull_ok)
    call report(outcome, status)
  end function

  ! It is NaN after a failure.
  real(c_double) function sum_square(self, v, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    integer, intent(out), optional :: status
    integer(c_int) :: outcome
    outcome = colorfull_sum_square(self%handle, v, size(v, 1, n), sum_square)
    ! The smallest sums would notice one more call.
    if (outcome == colorfull_ok .and. .not. present(status)) return
    if (outcome /= colorfull_ok) sum_square = transfer(not_a_number(1), sum_square)
    call report(outcome, status)
  end function

  complex(c_double_complex) function sum_product(self, u, v, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: u(:), v(:)
    integer, intent(out), optional :: status
    sum_product = transfer(not_a_number, sum_product)
    if (.not. fits('u', shape(u), shape(v), status)) return
    call report(colorfull_sum_product(self%handle, u, v, size(v, 1, n), sum_product), status)
  end function

  subroutine sum_squares(self, v, squares, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:, :)
    real(c_double), contiguous, intent(inout) :: squares(:)
    integer, intent(out), optional :: status
    if (.not. fits('the squares', shape(squares), [size(v, 2)], status)) return
    call report(colorfull_sum_squares(self%handle, v, size(v, 1, n), size(v, 2, n), squares), status)
  end subroutine

  subroutine sum_apply(self, v, image, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    complex(c_double_complex), contiguous, intent(inout) :: image(:)
    integer, intent(out), optional :: status
    if (.not. fits('the image', shape(image), shape(v), status)) return
    call report(colorfull_sum_apply(self%handle, v, size(v, 1, n), image), status)
  end subroutine

  subroutine sum_correlators(self, v, matrix, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    real(c_double), contiguous, intent(inout) :: matrix(:, :)
    integer, intent(out), optional :: status
    if (.not. fits('the matrix', shape(matrix), [size(matrix, 1), size(matrix, 1)], status)) return
    call report(colorfull_sum_correlators(self%handle, v, size(v, 1, n), matrix, size(matrix, 1, n)), status)
  end subroutine

  subroutine sum_correlators_many(self, v, matrices, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:, :)
    real(c_double), contiguous, intent(inout) :: matrices(:, :, :)
    integer, intent(out), optional :: status
    if (.not. fits('the matrices', shape(matrices), [size(matrices, 1), size(matrices, 1), size(v, 2)], status)) return
    call report(colorfull_sum_correlators_many(self%handle, v, size(v, 1, n), size(v, 2, n), matrices, &
                                               size(matrices, 1, n)), status)
  end subroutine

  subroutine sum_products(self, u, v, products, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: u(:, :), v(:, :)
    complex(c_double_complex), contiguous, intent(inout) :: products(:)
    integer, intent(out), optional :: status
    if (.not. fits('u', shape(u), shape(v), status)) return
    if (.not. fits('the products', shape(products), [size(v, 2)], status)) return
    call report(colorfull_sum_products(self%handle, u, v, size(v, 1, n), size(v, 2, n), products), status)
  end subroutine

  subroutine sum_correlated_product(self, u, v, matrix, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: u(:), v(:)
    complex(c_double_complex), contiguous, intent(inout) :: matrix(:, :)
    integer, intent(out), optional :: status
    if (.not. fits('u', shape(u), shape(v), status)) return
    if (.not. fits('the matrix', shape(matrix), [size(matrix, 1), size(matrix, 1)], status)) return
    call report(colorfull_sum_correlated_products(self%handle, u, v, size(v, 1, n), 1_n, matrix, size(matrix, 1, n)), &
                status)
  end subroutine

  subroutine sum_correlated_products(self, u, v, matrices, status)
    class(color_sum), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: u(:, :), v(:, :)
    complex(c_double_complex), contiguous, intent(inout) :: matrices(:, :, :)
    integer, intent(out), optional :: status
    if (.not. fits('u', shape(u), shape(v), status)) return
    if (.not. fits('the matrices', shape(matrices), [size(matrices, 1), size(matrices, 1), size(v, 2)], status)) return
    call report(colorfull_sum_correlated_products(self%handle, u, v, size(v, 1, n), size(v, 2, n), matrices, &
                                                  size(matrices, 1, n)), status)
  end subroutine

  subroutine split_squares_double(self, re, im, results, weights, status)
    class(color_sum), intent(in) :: self
    real(c_double), contiguous, intent(in) :: re(:, :, :), im(:, :, :)
    real(c_double), contiguous, intent(inout) :: results(:)
    real(c_double), intent(in), optional :: weights(:)
    integer, intent(out), optional :: status
    real(c_double) :: own(size(re, 3))
    own = 1
    if (present(weights)) then
      if (.not. fits('weights', shape(weights), shape(own), status)) return
      own = weights
    end if
    if (.not. fits('im', shape(im), shape(re), status)) return
    call report(colorfull_sum_squares_split(self%handle, re, im, size(re, 2, n), size(results, 1, n), &
                size(re, 1, n), size(re, 3, n), own, results), status)
  end subroutine

  subroutine split_squares_float(self, re, im, results, weights, status)
    class(color_sum), intent(in) :: self
    real(c_float), contiguous, intent(in) :: re(:, :, :), im(:, :, :)
    real(c_float), contiguous, intent(inout) :: results(:)
    real(c_float), intent(in), optional :: weights(:)
    integer, intent(out), optional :: status
    real(c_float) :: own(size(re, 3))
    own = 1
    if (present(weights)) then
      if (.not. fits('weights', shape(weights), shape(own), status)) return
      own = weights
    end if
    if (.not. fits('im', shape(im), shape(re), status)) return
    call report(colorfull_sum_squares_split_float(self%handle, re, im, size(re, 2, n), size(results, 1, n), &
                size(re, 1, n), size(re, 3, n), own, results), status)
  end subroutine

  subroutine split_correlators_double(self, re, im, results, weights, status)
    class(color_sum), intent(in) :: self
    real(c_double), contiguous, intent(in) :: re(:, :, :), im(:, :, :)
    real(c_double), contiguous, intent(inout) :: results(:, :, :)
    real(c_double), intent(in), optional :: weights(:)
    integer, intent(out), optional :: status
    real(c_double) :: own(size(re, 3))
    own = 1
    if (present(weights)) then
      if (.not. fits('weights', shape(weights), shape(own), status)) return
      own = weights
    end if
    if (.not. fits('im', shape(im), shape(re), status)) return
    if (.not. fits('the results', shape(results), [size(results, 1), self%partons(), self%partons()], status)) return
    call report(colorfull_sum_correlators_split(self%handle, re, im, size(re, 2, n), size(results, 1, n), &
                size(re, 1, n), size(re, 3, n), own, results, size(results, 2, n)), status)
  end subroutine

  subroutine split_correlators_float(self, re, im, results, weights, status)
    class(color_sum), intent(in) :: self
    real(c_float), contiguous, intent(in) :: re(:, :, :), im(:, :, :)
    real(c_float), contiguous, intent(inout) :: results(:, :, :)
    real(c_float), intent(in), optional :: weights(:)
    integer, intent(out), optional :: status
    real(c_float) :: own(size(re, 3))
    own = 1
    if (present(weights)) then
      if (.not. fits('weights', shape(weights), shape(own), status)) return
      own = weights
    end if
    if (.not. fits('im', shape(im), shape(re), status)) return
    if (.not. fits('the results', shape(results), [size(results, 1), self%partons(), self%partons()], status)) return
    call report(colorfull_sum_correlators_split_float(self%handle, re, im, size(re, 2, n), size(results, 1, n), &
                size(re, 1, n), size(re, 3, n), own, results, size(results, 2, n)), status)
  end subroutine

  subroutine conversion_create(self, partons, from, to, loops, nc, tr, status)
    class(color_conversion), intent(inout) :: self
    integer, intent(in) :: partons(:)
    character(*), intent(in) :: from, to
    integer, intent(in), optional :: loops
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_conversion_create(int(partons, c_int), size(partons, 1, n), for_c(from), for_c(to), &
                                            loops_of(loops), nc_of(nc), tr_of(tr), self%handle), status)
  end subroutine

  subroutine conversion_destroy(self)
    class(color_conversion), intent(inout) :: self
    call colorfull_conversion_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  pure integer(n) function conversion_source_size(self)
    class(color_conversion), intent(in) :: self
    conversion_source_size = colorfull_conversion_source_size(self%handle)
  end function

  pure integer(n) function conversion_target_size(self)
    class(color_conversion), intent(in) :: self
    conversion_target_size = colorfull_conversion_target_size(self%handle)
  end function

  subroutine conversion_apply(self, v, results, status)
    class(color_conversion), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:, :)
    complex(c_double_complex), contiguous, intent(inout) :: results(:, :)
    integer, intent(out), optional :: status
    if (.not. fits('the results', shape(results), [size(results, 1), size(v, 2)], status)) return
    call report(colorfull_conversion_apply(self%handle, v, size(v, 1, n), size(v, 2, n), results, &
                                           size(results, 1, n)), status)
  end subroutine

  subroutine charges_create_partons(self, partons, nc, tr, status)
    class(color_charges), intent(inout) :: self
    integer, intent(in) :: partons(:)
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_charges_create_partons(int(partons, c_int), size(partons, 1, n), nc_of(nc), tr_of(tr), &
                                                 self%handle), status)
  end subroutine

  subroutine charges_create(self, quarks, gluons, nc, tr, status)
    class(color_charges), intent(inout) :: self
    integer, intent(in) :: quarks, gluons
    real(c_double), intent(in), optional :: nc, tr
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_charges_create(int(quarks, c_int), int(gluons, c_int), nc_of(nc), tr_of(tr), self%handle), &
                status)
  end subroutine

  subroutine charges_create_multiplet(self, basis, status)
    class(color_charges), intent(inout) :: self
    type(multiplet_basis), intent(in) :: basis
    integer, intent(out), optional :: status
    call self%destroy()
    call report(colorfull_charges_create_multiplet(basis%handle, self%handle), status)
  end subroutine

  subroutine charges_destroy(self)
    class(color_charges), intent(inout) :: self
    call colorfull_charges_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  pure integer(n) function charges_size(self)
    class(color_charges), intent(in) :: self
    charges_size = colorfull_charges_size(self%handle)
  end function

  pure integer function charges_partons(self)
    class(color_charges), intent(in) :: self
    charges_partons = int(colorfull_charges_partons(self%handle))
  end function

  subroutine charges_dipoles(self, v, c, image, status)
    class(color_charges), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:), c(:, :)
    complex(c_double_complex), contiguous, intent(inout) :: image(:)
    integer, intent(out), optional :: status
    if (.not. fits('the image', shape(image), shape(v), status)) return
    if (.not. fits('c', shape(c), spread(size(c, 1), 1, 2), status)) return
    call report(colorfull_charges_dipoles(self%handle, v, size(v, 1, n), transpose(c), size(c, 1, n), image), status)
  end subroutine

  subroutine charges_evolve(self, v, c, image, status)
    class(color_charges), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:), c(:, :)
    complex(c_double_complex), contiguous, intent(inout) :: image(:)
    integer, intent(out), optional :: status
    if (.not. fits('the image', shape(image), shape(v), status)) return
    if (.not. fits('c', shape(c), spread(size(c, 1), 1, 2), status)) return
    call report(colorfull_charges_evolve(self%handle, v, size(v, 1, n), transpose(c), size(c, 1, n), image), status)
  end subroutine

  ! Each matrix c(:, :, event), with its rows one after the other.
  function by_rows(c) result(transposed)
    complex(c_double_complex), contiguous, intent(in) :: c(:, :, :)
    complex(c_double_complex), allocatable :: transposed(:, :, :)
    integer :: event
    allocate(transposed(size(c, 2), size(c, 1), size(c, 3)))
    do event = 1, size(c, 3)
      transposed(:, :, event) = transpose(c(:, :, event))
    end do
  end function

  subroutine charges_dipoles_many(self, v, c, images, status)
    class(color_charges), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:, :), c(:, :, :)
    complex(c_double_complex), contiguous, intent(inout) :: images(:, :)
    integer, intent(out), optional :: status
    if (.not. fits('the images', shape(images), shape(v), status)) return
    if (.not. fits('c', shape(c), [size(c, 1), size(c, 1), size(c, 3)], status)) return
    call report(colorfull_charges_dipoles_many(self%handle, v, size(v, 1, n), size(v, 2, n), by_rows(c), &
                size(c, 1, n), size(c, 3, n), images), status)
  end subroutine

  subroutine charges_evolve_many(self, v, c, images, status)
    class(color_charges), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:, :), c(:, :, :)
    complex(c_double_complex), contiguous, intent(inout) :: images(:, :)
    integer, intent(out), optional :: status
    if (.not. fits('the images', shape(images), shape(v), status)) return
    if (.not. fits('c', shape(c), [size(c, 1), size(c, 1), size(c, 3)], status)) return
    call report(colorfull_charges_evolve_many(self%handle, v, size(v, 1, n), size(v, 2, n), by_rows(c), &
                size(c, 1, n), size(c, 3, n), images), status)
  end subroutine

  subroutine charges_apply(self, text, v, image, status)
    class(color_charges), intent(in) :: self
    character(*), intent(in) :: text
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    complex(c_double_complex), contiguous, intent(inout) :: image(:)
    integer, intent(out), optional :: status
    if (.not. fits('the image', shape(image), shape(v), status)) return
    call report(colorfull_charges_apply(self%handle, for_c(text), v, size(v, 1, n), image), status)
  end subroutine

  subroutine charges_emit(self, v, w, image, status)
    class(color_charges), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:), w(:)
    complex(c_double_complex), contiguous, intent(inout) :: image(:)
    integer, intent(out), optional :: status
    call report(colorfull_charges_emit(self%handle, v, size(v, 1, n), w, size(w, 1, n), image, size(image, 1, n)), &
                status)
  end subroutine

  subroutine charges_split(self, v, gluon, image, status)
    class(color_charges), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    integer, intent(in) :: gluon
    complex(c_double_complex), contiguous, intent(inout) :: image(:)
    integer, intent(out), optional :: status
    call report(colorfull_charges_split(self%handle, v, size(v, 1, n), int(gluon, c_int), image, size(image, 1, n)), &
                status)
  end subroutine

  subroutine charges_double_correlators(self, v, results, status)
    class(color_charges), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    real(c_double), contiguous, intent(inout) :: results(:, :, :, :)
    integer, intent(out), optional :: status
    if (.not. fits('the results', shape(results), spread(size(results, 1), 1, 4), status)) return
    call report(colorfull_charges_double_correlators(self%handle, v, size(v, 1, n), results, size(results, 1, n)), &
                status)
  end subroutine

  subroutine charges_triple_correlators(self, v, results, status)
    class(color_charges), intent(in) :: self
    complex(c_double_complex), contiguous, intent(in) :: v(:)
    real(c_double), contiguous, intent(inout) :: results(:, :, :)
    integer, intent(out), optional :: status
    integer(c_int) :: outcome
    if (.not. fits('the results', shape(results), spread(size(results, 1), 1, 3), status)) return
    outcome = colorfull_charges_triple_correlators(self%handle, v, size(v, 1, n), results, size(results, 1, n))
    ! C counts the last index fastest.
    if (outcome == colorfull_ok) results = reshape(results, shape(results), order=[3, 2, 1])
    call report(outcome, status)
  end subroutine
end module
