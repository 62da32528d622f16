// The Abstract Net Description Language of Snoopy and Marcie.
// Expressions are only delimited here; Formula.g4 reads them.
grammar Andl;

options { caseInsensitive = true; }

file : kind=NAME ('[' title? ']')? '{' section* '}' (REWARDS ~'}'* '}')* EOF ;
title : ~']'+ ;

section
    : FUNCTIONS ':' function*
    | CONSTANTS ':' (valueSets | heading | constant)*
    | PLACES ':' (heading | place)*
    | TRANSITIONS ':' (transition | heading)*
    | OBSERVERS ':' ~'}'*
    ;

heading   : NAME ':' ;
valueSets : VALUESETS '[' ~']'* ']' ';'? ;

function : type=NAME? name=NAME '(' (formal (',' formal)*)? ')' ('=' formula ';' | '{' formula ';'? '}' ';'?) ;
formal   : type=NAME? name=NAME ;
constant : type=NAME? name=NAME ('=' (formula | '[' formula (':' formula?)* ']'))? ';' ;
place    : name=NAME flag? '=' formula ';' ;
flag     : '{' NAME '}' ;

transition : name=NAME flag? ':' conditions=items? ':' updates=items? (':' rate=formula?)? ';' ;
items      : item ('&'? item)* '&'? ;
item       : '[' formula ']' ;

formula : ~(';' | ':' | '[' | ']' | '{' | '}')+ ;

FUNCTIONS   : 'functions' ;
CONSTANTS   : 'constants' ;
PLACES      : 'places' ;
TRANSITIONS : 'transitions' ;
OBSERVERS   : 'observers' ;
REWARDS     : 'rewards' ;
VALUESETS   : 'valuesets' ;

NAME options { caseInsensitive = false; } : [\p{L}\p{N}_] [\p{L}\p{M}\p{N}_]* ;
COMMENT : ('//' ~[\n]* | '/*' .*? '*/') -> skip ;
BLANK   : [\p{White_Space}\u200B\uFEFF\u001A]+ -> skip ;
OTHER   : . ;
