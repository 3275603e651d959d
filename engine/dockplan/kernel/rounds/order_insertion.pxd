from dockplan.kernel.rounds.recreate cimport RoundsRecreate
from dockplan.kernel.rounds.solution cimport RoundsSolution
