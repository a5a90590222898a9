(* The programs of programs.nfb. *)

let count n =
  let i = ref 0 in
  let sum = ref 0 in
  let rec loop u = if !i < n then (i := !i + 1; sum := (!sum + !i * !i) mod 1000003; loop u) else !sum in
  loop ()

let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

let counter start = let c = ref start in fun step -> c := !c + step; !c
let counters n =
  let up = counter 0 in
  let down = counter n in
  let rec loop i sum = if i = 0 then sum else loop (i - 1) (sum + up 2 + down (-1)) in
  loop n 0

let rec steps n taken = if n = 1 then taken else steps (if n mod 2 = 0 then n / 2 else 3 * n + 1) (taken + 1)
let collatz (n : int) =
  let longest = ref 0 in
  let rec loop i = if i > n then !longest else (let s = steps i 0 in (if s > !longest then longest := s); loop (i + 1)) in
  loop 1

let rec build n l = if n = 0 then l else build (n - 1) (n :: l)
let rec fold f sum l = match l with [] -> sum | h :: t -> fold f (f sum h) t
let lists n =
  let rec loop i sum = if i = 0 then sum else loop (i - 1) (fold (fun a b -> a + b) sum (build 1000 [])) in
  loop n 0

let () =
  let programs = [("count", count); ("fib", fib); ("counters", counters); ("collatz", collatz); ("lists", lists)] in
  let start = Sys.time () in
  let result = List.assoc Sys.argv.(1) programs (int_of_string Sys.argv.(2)) in
  Printf.printf "%d %f\n" result (Sys.time () -. start)
