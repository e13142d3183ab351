import ida_funcs
import ida_idaapi


class FunctionCount(ida_idaapi.plugin_t):
    flags = 0
    wanted_name = "Function count"

    def init(self):
        return ida_idaapi.PLUGIN_OK

    def run(self, arg):
        print(f"{ida_funcs.get_func_qty()} functions")


def PLUGIN_ENTRY():
    return FunctionCount()
