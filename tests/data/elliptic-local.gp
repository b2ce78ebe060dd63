\\ Makes elliptic-local.jsonl with PARI/GP: gp -q < elliptic-local.gp > elliptic-local.jsonl
\\ Each row lists [e, f, conductor exponent, Tamagawa number, Neron index] for the primes above p.
setrand(1);
{
foreach([a^2 - 5, a^2 - 26, a^2 + 1, a^2 + 7, a^3 - 2, a^3 - 10, a^3 - a^2 - 2*a - 8, a^4 + 1, a^6 + 108], m,
  K = nfinit(m);
  for(i = 1, 24,
    p = 2 + i % 2;
    coefficient = ((w) -> Mod(Pol(vector(poldegree(m), j, random(9) - 4), a), m) * p^(random(w + 1) - (i % 7 == 0)));
    A = [coefficient(w) | w <- [1, 2, 2, 3, 4]];
    E = ellinit(A, K);
    if(#E == 0, next);
    data = apply(P -> my(r = elllocalred(E, P)); [P.e, P.f, r[1], r[4], nfeltval(K, r[3][1], P)], idealprimedec(K, p));
    printf("{\"field\":\"%s\",\"curve\":\"%s\",\"p\":%d,\"primes\":%s}\n", m, lift(A), p, vecsort(data))));
}
