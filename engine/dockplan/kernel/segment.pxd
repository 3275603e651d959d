# How two pieces of a route join in time: the time-warp segments of Vidal et al. (2013), as in PyVRP.
#
# A segment sums up any run of stops and drives in four numbers. Begun at t <= latest_start, it ends
# at max(t + duration, earliest_end). Where a window cannot be kept, the clock is set back to its
# close and the minutes count as time warp, so that one late stop does not make all later ones late.
#
#     dock -> A -> B  +  X  +  C -> D -> dock
#        prefix of B    visit    suffix of C        join(join(prefix, visit), suffix), with the drives
#
# Lateness within `slack` is rounding, and none. One join counts at most `most` minutes of time warp,
# or a missing road would take all precision from the totals.
#
# The code stands here because only a .pxd is inlined into other modules. segment.py has its types.

from libc.math cimport INFINITY


cdef struct Segment:
    double duration, earliest_end, latest_start, time_warp

ctypedef Segment[::1] Segments


cdef inline Segment visit(double opens, double closes, double service) noexcept nogil:
    """One stop, whose service starts within its window."""
    return Segment(service, opens + service, closes, 0.0)


cdef inline double end_of(Segment piece, double start) noexcept nogil:
    """When a piece ends that begins at `start`."""
    return max(start + piece.duration, piece.earliest_end)


cdef inline Segment followed_by(Segment piece, double minutes) noexcept nogil:
    """The piece and then work without a window, such as a drive."""
    piece.duration += minutes
    piece.earliest_end += minutes
    return piece


cdef inline Segment preceded_by(Segment piece, double minutes) noexcept nogil:
    """Work without a window, and then the piece."""
    piece.duration += minutes
    piece.latest_start -= minutes
    return piece


cdef inline Segment join(Segment first, Segment second, double slack, double most) noexcept nogil:
    """One piece and then the other."""
    cdef double start = first.earliest_end, warp = 0.0
    if start > second.latest_start + slack:
        warp = min(start - second.latest_start, most)
        start = second.latest_start
    return Segment(
        first.duration + second.duration - warp,
        end_of(second, start),
        min(first.latest_start, second.latest_start - first.duration + warp),
        first.time_warp + second.time_warp + warp,
    )


cdef inline Segment prepend(
    double opens, double latest, double minutes, Segment rest, double slack, double most
) noexcept nogil:
    """A stop and then, `minutes` after its service starts, the rest.

    `latest` is the last start that suits both. The caller finds it, since closed hours may move it.
    """
    cdef double warp = min(opens - latest, most) if opens - latest > slack else 0.0
    cdef double duration = rest.duration + minutes - warp
    return Segment(
        duration,
        max(rest.earliest_end, opens + duration),
        opens if warp else latest,
        rest.time_warp + warp,
    )


cdef inline Segment within(Segment piece, double release, double deadline, double slack) noexcept nogil:
    """The piece, begun no sooner than its release and ended by its deadline."""
    piece = join(Segment(0.0, release, INFINITY, 0.0), piece, slack, INFINITY)
    return join(piece, visit(0.0, deadline, 0.0), slack, INFINITY)
