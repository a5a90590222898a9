;; `counter` and `search` of tests/cases/bench.nfb. An operation is a `shift0` that holds its
;; clause, so Racket is spared the look for a handler.
(define (I x) x)
(define ((numeral n) f)
  (lambda (x) (for/fold ([x x]) ([_ (in-range n)]) (f x))))
(define ((two f) x) (f (f x)))
(define ((zero z) s) (z I))
(define (((succ n) z) s) (s n))
(define (drain n) ((n (lambda (u) I)) (lambda (p) (drain p))))

(define (get u) (shift0 k (lambda (s) ((k s) s))))
(define (put s) (shift0 k (lambda (old) ((k I) s))))
(define (counted n)
  (define (tick u) (put (succ (get u))))
  ((reset0 (let ([y ((((numeral n) two) tick) I)]) (lambda (s) s))) zero))
(define (counter n) (drain (counted n)))

(define ((yes a) b) (a I))
(define ((no a) b) (b I))
(define (flip u) (shift0 k (((k no) (lambda (u) yes)) (lambda (u) (k yes)))))
(define (search n)
  (define (also all) (((flip I) (lambda (u) all)) (lambda (u) no)))
  (reset0 (((numeral n) also) yes)))

(define (size n) ((n (lambda (u) 0)) (lambda (p) (add1 (size p)))))
(unless (and (= (size (counted 5)) 32) (eq? (search 5) yes))
  (error "a wrong answer"))
