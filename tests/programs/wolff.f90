! Wolff's cluster algorithm on a 2D Ising lattice at its critical point, and a few other ways to draw in Fortran.
program wolff
  implicit none
  integer, parameter :: side = 16
  integer :: spins(0:side*side - 1) = 1, queue(side*side), clusters = 100000
  integer :: cluster, last, next, old, way, other, x, y, words, i
  integer, parameter :: dx(4) = [1, -1, 0, 0], dy(4) = [0, 0, 1, -1]
  real(8) :: u, sizes = 0
  real :: grid(5, 8) = 0
  character(12) :: argument

  call get_command_argument(1, argument)
  if (argument /= '') read (argument, *) clusters
  call random_seed(size=words)
  call random_seed(put=[(42 + 37*i, i=1, words)])
  do cluster = 1, clusters
    call random_number(u)
    queue(1) = int(u*side*side)
    old = spins(queue(1))
    spins(queue(1)) = -old
    last = 1
    next = 0
    do while (next < last)
      next = next + 1
      do way = 1, 4
        x = modulo(modulo(queue(next), side) + dx(way), side)
        y = modulo(queue(next)/side + dy(way), side)
        other = x + side*y
        if (spins(other) /= old) cycle
        call random_number(u)
        if (u >= 2 - sqrt(2d0)) cycle
        spins(other) = -old
        last = last + 1
        queue(last) = other
      end do
    end do
    sizes = sizes + last
  end do
  print *, 'mean cluster size =', sizes/clusters

  call random_number(grid(2:4, ::2))
  print *, 'section =', sum(grid(2:4, ::2)), 'filled =', count(grid /= 0)
  print *, 'old =', rand(), 'whole =', irand()
end program
