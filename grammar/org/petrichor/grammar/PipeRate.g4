// The expressions in PIPE's rates, markings and arc weights.
grammar PipeRate;

whole : sum EOF ;

sum     : product (ops+=('+' | '-') product)* ;
product : unary (ops+=('*' | '/' | '%') unary)* ;
unary   : sign=('-' | '+') unary | atom ;

atom
    : NUMBER
    | TOKENS
    | CAPACITY
    | '(' inner=sum ')'
    | NAME (call='(' sum (',' sum)* ')')?
    ;

// A place's name may hold any sign but a bracket.
TOKENS   : '#' ' '* '(' ~[()]* ')' ;
CAPACITY : 'cap' ' '* '(' ~[()]* ')' ;
NUMBER   : ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+) ([eE] [+-]? [0-9]+)? ;
NAME     : [\p{L}_] [\p{L}\p{M}\p{N}_]* ;
BLANK    : [\p{White_Space}]+ -> skip ;
STRAY    : . ;
