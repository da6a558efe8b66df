; Vans carry pallets along roads. A plan costs the minutes that it spends driving and handling.
(define (domain fleet)
  (:requirements :typing :action-costs)
  (:types place van pallet)
  (:predicates (road ?from ?to - place) (van-at ?v - van ?p - place) (empty ?v - van)
               (pallet-at ?x - pallet ?p - place) (carries ?v - van ?x - pallet))
  (:functions (minutes ?from ?to - place) (docks ?p - place) (total-cost))

  (:action drive
    :parameters (?v - van ?from ?to - place)
    :precondition (and (van-at ?v ?from) (road ?from ?to))
    :effect (and (not (van-at ?v ?from)) (van-at ?v ?to)
                 (increase (total-cost) (minutes ?from ?to))))

  (:action load
    :parameters (?v - van ?x - pallet ?p - place)
    :precondition (and (van-at ?v ?p) (pallet-at ?x ?p) (empty ?v))
    :effect (and (not (pallet-at ?x ?p)) (not (empty ?v)) (carries ?v ?x)
                 (increase (total-cost) 10)))

  (:action unload
    :parameters (?v - van ?x - pallet ?p - place)
    :precondition (and (van-at ?v ?p) (carries ?v ?x))
    :effect (and (not (carries ?v ?x)) (empty ?v) (pallet-at ?x ?p)
                 (increase (total-cost) 5))))
