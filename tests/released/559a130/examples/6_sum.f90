! Colour sums and correlators from Fortran, for a quark pair and two gluons: one amplitude, and then many events.
program sum_example
  use, intrinsic :: iso_fortran_env, only: real32, real64
  use colorfull
  implicit none
  type(color_sum) :: total
  ! In the order that `colorfull basis --quarks 1 --gluons 2` prints.
  complex(real64), parameter :: amplitude(3) = [(1, 0), (-1, 0), (0, 0)]
  real(real64) :: correlators(4, 4)
  ! The events come first, and so lie side by side in memory.
  integer, parameter :: events = 16, vectors = 3, helicities = 2
  real(real64), parameter :: weights(helicities) = [2.0, 1.0]
  real(real64) :: re(events, vectors, helicities), im(events, vectors, helicities), squares(events)
  real(real32) :: matrices(events, 4, 4)
  integer :: event

  call total%create(quarks=1, gluons=2)
  call total%correlators(amplitude, correlators)
  print '(a, f0.3, a, f0.3)', 'square ', total%square(amplitude), ', <T3.T4> ', correlators(3, 4)

  re = 0
  im = 0
  do event = 1, events
    re(event, :, 1) = real(amplitude) * event / events
    im(event, :, 2) = real(amplitude)
  end do
  call total%split_squares(re, im, squares, weights)
  ! Single precision is twice as quick, and has about six digits.
  call total%split_correlators(real(re, real32), real(im, real32), matrices, real(weights, real32))
  print '(a, f0.2, a, f0.2)', 'event 8 over helicities: square ', squares(8), ', <T3.T4> ', matrices(8, 3, 4)
  call total%destroy()
end program
