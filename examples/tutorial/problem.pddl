; Two vans and two pallets at a depot with one dock. Roads are in minutes.
;
;   depot --20-- bakery
;     |            |
;    30           25
;     |            |
;   clinic --------+
(define (problem monday)
  (:domain fleet)
  (:objects depot bakery clinic - place  van1 van2 - van  flour saline - pallet)
  (:init
    (van-at van1 depot) (empty van1)
    (van-at van2 depot) (empty van2)
    (pallet-at flour depot) (pallet-at saline depot)

    (road depot bakery)  (= (minutes depot bakery) 20)
    (road bakery depot)  (= (minutes bakery depot) 20)
    (road depot clinic)  (= (minutes depot clinic) 30)
    (road clinic depot)  (= (minutes clinic depot) 30)
    (road bakery clinic) (= (minutes bakery clinic) 25)
    (road clinic bakery) (= (minutes clinic bakery) 25)

    (= (docks depot) 1) (= (docks bakery) 1) (= (docks clinic) 1)
    (= (total-cost) 0))
  (:goal (and (pallet-at flour bakery) (pallet-at saline clinic)))
  (:metric minimize (total-cost)))
