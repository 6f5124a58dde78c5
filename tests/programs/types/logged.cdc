// A logged type is spelt as Flow spells it, which inside a function's type is as in the source.
access(all) entitlement Open
access(all) struct Door {}
access(all) resource interface Key {}

access(all) fun main() {
    log(Type<{Type: [Door]}>())  // expect: Type<{MetaType: [S.logged.Door]}>()
    log(Type<&Account.Storage>())  // expect: Type<&Account_Storage>()
    log(Type<fun(Type, auth(Open) &Door, Account.Keys, @[{Key}]): @{Key}?>())  // expect: Type<fun(Type, auth(Open) &Door, Keys, @[{Key}]): @{Key}?>()
    log(Type<[fun(fun(@{Key})): Door]>())  // expect: Type<[fun(fun(@{Key}): Void): Door]>()
}
