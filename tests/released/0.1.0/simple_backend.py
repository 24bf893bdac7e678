from taktline_backends.protocol import Backend, Method, Refusal
from taktline_compiler.design import Station, Step


def one_each(problem, board, settings):
    board.offer(tuple(Station((Step((operation,)),)) for operation in problem.order))


def refusal(line):
    if line.tools or line.positions or line.same_station or line.pins:
        return Refusal("it places plain operations only")
    return None


BACKEND = Backend("simple", (Method("one-each", "a station for each operation", False, one_each, refusal),))
