! A failure that the program does not ask about stops it, with the cause.
program without_status
  use colorfull
  implicit none
  type(color_sum) :: total
  call total%create(1, 2)
  print *, 'the square is', total%square([(1d0, 0d0)])
end program
