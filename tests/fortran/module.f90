! The module gives Fortran's meaning to indices, strings and shapes.
program test_module
  use, intrinsic :: iso_fortran_env, only: real32, real64
  use colorfull
  implicit none
  integer :: failures = 0

  call test_sums()
  call test_text()
  call test_batches()
  call test_charges()
  call test_multiplets()
  call test_partons()
  call test_failures()
  if (failures > 0) error stop 1

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) print '(4a)', 'failed: ', what, '; the last message is: ', colorfull_message()
    if (.not. holds) failures = failures + 1
  end subroutine

  subroutine check_refused(status, words)
    integer, intent(in) :: status
    character(*), intent(in) :: words
    character(:), allocatable :: message
    message = colorfull_message()
    call check(status /= colorfull_ok .and. index(message, words) > 0, words)
  end subroutine

  elemental logical function near(a, b)
    real(real64), intent(in) :: a, b
    near = abs(a - b) < 1d-11 * (1 + abs(b))
  end function

  function amplitudes(length, seed) result(v)
    integer, intent(in) :: length, seed
    complex(real64) :: v(length)
    integer :: at
    v = [(cmplx(sin(1.3d0 * at * seed), cos(0.7d0 * at + seed), real64), at=1, length)]
  end function

  subroutine test_sums()
    type(color_sum) :: total
    complex(real64) :: u(2), v(4), image(2)
    call total%create(1, 2, loops=0)
    call check(total%size() == 2 .and. total%partons() == 4, 'the sizes')
    call check(total%vector(2) == '[{1,4,3,2}]', 'vectors are counted from 1')
    call check(total%index('[{1,3,4,2}]   ') == 1, 'the way back')
    u = [(0, 1), (0, 0)]
    v = [(1, 0), (9, 9), (-1, 0), (9, 9)]
    call check(near(total%square(v(::2)), 12d0), 'a section with a stride')
    call check(near(aimag(total%product(u, v(::2))), -6d0), 'the first is conjugated')
    call total%apply(u, image)
    call check(all(near(aimag(image), [16, -2] / 3d0)), 'a column of C')
    call total%create_adjoint(3, nc=4d0, tr=1d0)
    call check(near(total%square(u(:1)), 120d0), 'f squared, for another group')
    call total%create_tree_gluon(5)
    call check(total%size() == 12, 'traces with their reverse')
    call total%destroy()
  end subroutine

  subroutine test_text()
    type(color_sum) :: total
    character(len=40) :: path = 'vectors.txt'
    integer :: unit
    call total%create_from_text([character(20) :: 'T(3,4,1,2)', '  2*T(4,3,1,2)'])
    call check(near(total%square([(2d0, 0d0), (-1d0, 0d0)]), 48d0), 'vectors in memory')
    open (newunit=unit, file=path)
    write (unit, '(a)') '0 [{1,3,2}]'
    close (unit)
    call total%create_from_file(path)
    call check(near(total%square([(1d0, 0d0)]), 4d0), 'a padded name of a file')
    call total%destroy()
  end subroutine

  subroutine test_batches()
    type(color_sum) :: total
    complex(real64) :: v(11, 3), products(3), between(5, 5), all_between(5, 5, 3)
    real(real64) :: squares(3), one(5, 5), many(5, 5, 3), re(3, 11, 1), im(3, 11, 1), split(2, 5, 5)
    real(real32) :: floats(3)
    call total%create(1, 3)
    v = reshape(amplitudes(33, 1), shape(v))
    call total%squares(v, squares)
    call total%correlators(v(:, 2), one)
    call total%correlators(v, many)
    call check(near(squares(3), total%square(v(:, 3))), 'squares')
    call check(all(near(many(:, :, 2), one)) .and. near(one(3, 3), 3 * squares(2)), 'correlators')
    call total%products(v(:, 3:1:-1), v, products)
    call check(abs(products(1) - total%product(v(:, 3), v(:, 1))) < 1d-10, 'products')
    call total%correlated_products(v(:, 3:1:-1), (0, 1) * v, all_between)
    call total%correlated_products(v(:, 3), v(:, 1), between)
    call check(all(near(aimag(all_between(:, :, 2)), one)), 'the ket is not conjugated')
    call check(abs(between(3, 3) - 3 * products(1)) < 1d-10, 'one pair')
    re(:, :, 1) = transpose(real(v))
    im(:, :, 1) = transpose(aimag(v))
    call total%split_correlators(re, im, split, weights=[2d0])
    call check(all(near(split(2, :, :), 2 * one)), 'fewer events than there is room for')
    call total%split_squares(real(re, real32), real(im, real32), floats)
    call check(all(abs(floats / squares - 1) < 1d-5), 'single precision')
    call total%destroy()
  end subroutine

  subroutine test_charges()
    type(color_sum) :: total
    type(color_charges) :: charges
    complex(real64) :: v(11), c(5, 5), a(11), b(11), emitted(53), split(14)
    real(real64) :: correlators(5, 5), triple(5, 5, 5), double(5, 5, 5, 5)
    integer :: status
    call total%create(1, 3)
    call charges%create(1, 3)
    v = amplitudes(11, 2)
    call total%correlators(v, correlators)
    c = 0
    c(1, 3) = 1
    call charges%dipoles(v, c, a)
    call check(near(real(total%product(v, a)), correlators(1, 3)), 'c(1, 3) means the partons 1 and 3')
    call charges%evolve(v, 1d-13 * c, b)
    call check(all(abs((b - v) * 1d13 - a) < 0.1), 'a small step of evolution')
    call charges%dipoles(v, transpose(c), b, status)
    call check_refused(status, 'row 3, column 1')
    call charges%dipoles(v, c + transpose(c), b)
    call check(all(abs(a - b) < 1d-12), 'a symmetric c counts each pair once')
    c(4, 1) = 1
    call charges%evolve(v, c, b, status)
    call check_refused(status, 'T1.T4 above the diagonal')
    c(4, 1) = 0
    c(2, 2) = 1
    call charges%dipoles(v, c, b, status)
    call check_refused(status, 'row 2 on the diagonal')
    c = 0
    c(3, 4) = 1
    call charges%dipoles(v, c, b)
    call charges%triple_correlators(v, triple)
    call charges%double_correlators(v, double)
    ! [T1.T3, T3.T4] = i f(a,b,c) T1(a) T4(b) T3(c).
    call check(near(triple(1, 4, 3), 2 * aimag(total%product(a, b))) .and. abs(triple(1, 4, 3)) > 0.01, 'triples')
    call check(near(double(1, 3, 3, 4), 2 * real(total%product(a, b))), 'double correlators')
    call charges%emit(v, c(:, 4), emitted)
    call charges%split(v, 4, split)
    call total%create(1, 4)
    call check(near(total%square(emitted), correlators(3, 3)), 'an emission')
    call total%create(2, 2)
    call check(near(total%square(split), correlators(3, 3) / 6), 'a splitting')
    call total%destroy()
    call charges%destroy()
  end subroutine

  subroutine test_multiplets()
    type(multiplet_basis) :: basis
    type(color_sum) :: total
    type(color_charges) :: charges
    complex(real64) :: state(8), other(8), traces(6)
    call basis%create(0, 4, order=[2, 4, 1, 3])
    call check(basis%chain(8) == '2: 8 (1,1) | 4: 27 (2,2) | 1: 8 (1,1) | 3: 1 (0,0)', 'the last chain')
    call basis%decompose('f(1,2,a)*f(a,3,4)', state)
    call basis%from_adjoint([(1d0, 0d0), (0d0, 0d0)], other)
    call check(all(abs(state - other) < 1d-12), 'a chain of f''s')
    traces = 0
    traces(1) = 1
    call basis%decompose('Tr(1,2,3,4)', other)
    call total%create_multiplet(basis)
    call check(near(total%square(state), 72d0), 'a square in multiplets')
    call basis%from_traces(traces, state, loops=0)
    call check(all(abs(state - other) < 1d-12), 'a trace')
    call charges%create_multiplet(basis)
    call check(charges%size() == basis%size() .and. charges%partons() == 4, 'charges in multiplets')
    call basis%destroy()
    call total%destroy()
    call charges%destroy()
  end subroutine

  subroutine test_partons()
    type(color_charges) :: charges
    type(color_conversion) :: conversion
    type(color_sum) :: total
    type(multiplet_basis) :: basis
    complex(real64) :: v(3, 20), c(5, 5, 20), images(3, 20), image(3), flows(6, 1)
    integer :: event
    v = reshape(amplitudes(60, 1), shape(v))
    c = 0
    c(1, 4, :) = [(cmplx(0.1d0, 0.02d0 * event, real64), event=1, 20)]
    call charges%create_partons([8, 8, 1, 3, -3])
    call charges%evolve_many(v, c, images)
    call charges%evolve(v(:, 17), c(:, :, 17), image)
    call check(all(abs(images(:, 17) - image) < 1d-12), 'each event''s evolution')
    call charges%dipoles_many(v, c(:, :, 2:2), images)
    call charges%apply('T1.T4', v(:, 9), image)
    call check(all(abs(images(:, 9) - c(1, 4, 2) * image) < 1d-12), 'one dipole for all events')
    call conversion%create([8, 8, 8, 8], 'adjoint', 'trace', loops=0)
    call conversion%apply(reshape([(1d0, 0d0), (0d0, 0d0)], [2, 1]), flows)
    call total%create_partons([8, 1, 8, 8, 8], loops=0)
    call check(near(total%square(flows(:, 1)), 72d0) .and. conversion%source_size() == 2, 'colour flows')
    call total%create_adjoint_partons([8, 1, 8, 8, 8])
    call check(near(total%square([(1d0, 0d0), (0d0, 0d0)]), 72d0) .and. total%partons() == 5, 'chains with a Higgs')
    call total%create_tree_gluon_partons([8, 1, 8, 8])
    call check(near(total%square([(1d0, 0d0)]), 6d0) .and. total%partons() == 4, 'traces with a Higgs')
    call basis%create_partons([3, 3, 3, 3, -3])
    call basis%decompose('Epsilon(1,2,4)*T(3,5)', image)
    call check(near(sum(abs(image)**2), 18d0), 'a pentaquark')
    call basis%destroy()
    call total%destroy()
    call conversion%destroy()
    call charges%destroy()
  end subroutine

  subroutine test_failures()
    type(color_sum) :: total
    real(real64) :: square, matrix(4, 3), squares(2)
    integer :: status
    square = total%square(amplitudes(3, 1), status)
    call check(status == colorfull_bad_argument .and. .not. square >= 0, 'an object that has not been created')
    call total%create(0, 30, status=status)
    call check_refused(status, '30')
    call total%create_from_text(['T(3,1,2'], status=status)
    call check_refused(status, 'line 1')
    call total%create(1, 2, status=status)
    call check(status == colorfull_ok, 'a success')
    square = total%square(amplitudes(4, 1), status)
    call check_refused(status, 'is 4, but must be 3')
    call total%correlators(amplitudes(3, 1), matrix, status)
    call check_refused(status, 'the shape of the matrix is (4,3), but must be (4,4)')
    call total%squares(reshape(amplitudes(36, 1), [3, 12]), squares, status)
    call check_refused(status, 'is (2), but must be (12)')
    call check(total%vector(0, status) == '', 'no text')
    call check_refused(status, 'counted from 1')
    call total%destroy()
    call total%destroy()
  end subroutine
end program
