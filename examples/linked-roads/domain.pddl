; Which places are linked follows from the roads, so a vehicle travels in one step.
(define (domain linked-roads)
  (:requirements :typing :adl :derived-predicates)
  (:types van - vehicle vehicle place)
  (:predicates (at ?v - vehicle ?p - place) (road ?from ?to - place) (linked ?from ?to - place))

  (:derived (linked ?from ?to - place)
    (or (road ?from ?to)
        (exists (?via - place) (and (road ?from ?via) (linked ?via ?to)))))

  (:action travel
    :parameters (?v - vehicle ?from ?to - place)
    :precondition (and (at ?v ?from) (linked ?from ?to))
    :effect (and (not (at ?v ?from)) (at ?v ?to))))
