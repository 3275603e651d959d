from dockplan.kernel.segment cimport Segment
from dockplan.kernel.timetable.chains cimport Chains
from dockplan.kernel.timetable.duties cimport DutyShortener
from dockplan.kernel.timetable.timetable cimport Timetable
