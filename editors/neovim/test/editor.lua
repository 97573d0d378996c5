-- What a user does and sees in Neovim. Places are in the current buffer unless one is named.
local M = {}

-- No test is about speed. This bound only ends one that would hang.
local patience_ms = 60000

---@class Diagnostic
---@field lnum integer
---@field col integer In bytes.
---@field end_lnum integer
---@field end_col integer
---@field severity integer
---@field message string
---@field source string
---@field code string
---@field user_data { lsp: { relatedInformation: { location: { uri: string, range: Range } }[] } }

---@alias Position { line: integer, character: integer }
---@alias Range { start: Position, ['end']: Position }

---@param actual any
---@param expected any
function M.equal(actual, expected)
  if vim.deep_equal(actual, expected) then return end
  error(('expected %s, not %s'):format(vim.inspect(expected), vim.inspect(actual)), 2)
end

---@param text string
---@param part string
function M.contains(text, part)
  if not text:find(part, 1, true) then error(('expected %q in %q'):format(part, text), 2) end
end

---@param buffer integer?
---@return string[]
function M.lines(buffer) return vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true) end

--- The first occurrence of the text, counted from 0.
---@param text string
---@return integer line, integer byte
function M.find(text)
  for number, line in ipairs(M.lines()) do
    local column = line:find(text, 1, true)
    if column then return number - 1, column - 1 end
  end
  error(('no %q in the buffer'):format(text), 2)
end

---@param text string
function M.go_to(text)
  local line, column = M.find(text)
  vim.api.nvim_win_set_cursor(0, { line + 1, column })
end

--- An edit that is one step of undo.
---@param old string
---@param new string
function M.replace(old, new)
  local line, column = M.find(old)
  vim.cmd('let &l:undolevels = &l:undolevels')
  vim.api.nvim_buf_set_text(0, line, column, line, column + #old, { new })
end

--- The status that is shown beside each method, by the method's name. Of methods with one name, the last counts.
---@return table<string, string>
function M.statuses()
  local namespace = vim.api.nvim_get_namespaces()['whyrel-status']
  local lines, shown = M.lines(), {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })) do
    local line = lines[mark[2] + 1] or ''
    shown[line:match('meth (%w+)') or line] = mark[4].virt_text[1][1]
  end
  return shown
end

---@return Diagnostic[]
function M.errors() return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) end

---@generic T
---@param what string
---@param condition fun(): T?
---@return T
function M.await(what, condition)
  local value ---@type any
  local function met()
    value = condition()
    return value and true or false
  end
  if vim.wait(patience_ms, met, 10) then return value end
  local seen = { statuses = M.statuses(), diagnostics = vim.diagnostic.get(0) }
  error(('gave up waiting for %s, with %s'):format(what, vim.inspect(seen)), 2)
end

---@param method string
---@param status string How its title starts.
function M.await_status(method, status)
  M.await(method .. ' to be ' .. status, function() return vim.startswith(M.statuses()[method] or '', status) end)
end

--- Waits until there is no error, and these methods and no others are shown as verified.
---@param methods string[]
function M.await_verified(methods)
  M.await('every method to be verified', function()
    local shown = M.statuses()
    for _, method in ipairs(methods) do
      if not vim.startswith(shown[method] or '', 'verified') then return false end
    end
    return vim.tbl_count(shown) == #methods and #M.errors() == 0
  end)
end

---@param code string
---@param part string? Text that its message must hold.
---@return Diagnostic
function M.await_error(code, part)
  return M.await('the error ' .. code, function()
    for _, found in ipairs(M.errors()) do
      if found.code == code and found.message:find(part or '', 1, true) then return found end
    end
  end)
end

---@param diagnostic Diagnostic
---@return string
function M.underlined(diagnostic)
  M.equal(diagnostic.end_lnum, diagnostic.lnum)
  return M.lines()[diagnostic.lnum + 1]:sub(diagnostic.col + 1, diagnostic.end_col)
end

--- Asks the server about the cursor's position.
---@param method string
---@param extra table? Further parameters.
---@return any result
function M.ask(method, extra)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), extra or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, params, patience_ms)))
  assert(response, 'no answer to ' .. method)
  M.equal(response.error, nil)
  return response.result
end

--- A location as `file:line:text`, with the text that its range covers on that line.
---@param location { uri: string, range: Range }
---@return string
function M.describe(location)
  local file, range = vim.uri_to_fname(location.uri), location.range
  local line = vim.fn.readfile(file)[range.start.line + 1]
  local from = vim.str_byteindex(line, range.start.character, true)
  local to = vim.str_byteindex(line, range['end'].character, true)
  return ('%s:%d:%s'):format(vim.fn.fnamemodify(file, ':t'), range.start.line + 1, line:sub(from + 1, to))
end

--- Picks a code action at the cursor from Neovim's menu, once it is on offer.
---@param title string How its title starts.
function M.apply_action(title)
  ---@param action { title: string }
  local function wanted(action) return vim.startswith(action.title, title) end
  M.await('the action "' .. title .. '"', function()
    local cursor = vim.lsp.util.make_range_params(0, 'utf-16').range
    local offered = M.ask('textDocument/codeAction', { range = cursor, context = { diagnostics = {} } })
    return #vim.tbl_filter(wanted, offered or {}) > 0
  end)
  local before, select = M.lines(), vim.ui.select
  ---@param items any[]
  ---@param menu { format_item: fun(item: any): string }
  ---@param choose fun(item: any)
  vim.ui.select = function(items, menu, choose)
    vim.ui.select = select
    choose(vim.tbl_filter(function(item) return wanted({ title = menu.format_item(item) }) end, items)[1])
  end
  vim.lsp.buf.code_action()
  M.await('the action to change the buffer', function() return not vim.deep_equal(M.lines(), before) end)
end

return M
