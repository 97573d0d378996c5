-- Connects Neovim 0.7 or later to `whyrel lsp`, and shows each method's status at the end of its first line.
local M = {}

---@class whyrel.Options
---@field path? string The program. By default it is looked for on the PATH.
---@field flags? string[] Flags as for `whyrel verify`.
---@field on_attach? fun(client: table, buffer: integer) The place for key mappings.
---@field on_exit? fun(status: integer, signal: integer)

---@class whyrel.Lens
---@field range { start: { line: integer } }
---@field command { title: string }

local statuses = vim.api.nvim_create_namespace('whyrel-status')
local client_id ---@type integer?

-- Neovim's own code lenses drop a refresh that comes during another, which would leave an old status standing.
---@param buffer integer
local function show_statuses(buffer)
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  ---@param lenses whyrel.Lens[]?
  ---@param context { client_id: integer }
  vim.lsp.buf_request(buffer, 'textDocument/codeLens', params, function(_, lenses, context)
    if context.client_id ~= client_id or not vim.api.nvim_buf_is_loaded(buffer) then return end
    vim.api.nvim_buf_clear_namespace(buffer, statuses, 0, -1)
    for _, lens in ipairs(lenses or {}) do
      local line = lens.range.start.line
      if line < vim.api.nvim_buf_line_count(buffer) then
        vim.api.nvim_buf_set_extmark(buffer, statuses, line, 0, { virt_text = { { lens.command.title, 'Comment' } } })
      end
    end
  end)
end

---@return integer[]
local function loaded_buffers() return vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs()) end

---@param options whyrel.Options
---@return integer? id
local function start(options)
  local path = vim.fn.exepath((string.gsub(options.path or 'whyrel', '^~/', vim.fn.expand('~/'))))
  if path == '' then
    vim.notify(('Cannot run %s. Install whyrel, or give its `path` to setup().'):format(options.path or 'whyrel'),
      vim.log.levels.WARN)
    return nil
  end
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.workspace.codeLens = { refreshSupport = true }
  local settings = { flags = options.flags or {} }
  local config = {
    name = 'whyrel',
    cmd = { path, 'lsp' },
    capabilities = capabilities,
    init_options = settings,
    settings = { whyrel = settings },
    handlers = {
      ['workspace/codeLens/refresh'] = function()
        for _, buffer in ipairs(loaded_buffers()) do
          if vim.lsp.buf_is_attached(buffer, client_id) then show_statuses(buffer) end
        end
        return vim.NIL
      end,
    },
    on_attach = function(client, buffer)
      vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
      show_statuses(buffer)
      if options.on_attach then options.on_attach(client, buffer) end
    end,
    on_exit = function(status, signal)
      client_id = nil
      vim.schedule(function()
        for _, buffer in ipairs(loaded_buffers()) do vim.api.nvim_buf_clear_namespace(buffer, statuses, 0, -1) end
      end)
      if options.on_exit then options.on_exit(status, signal) end
    end,
  }
  if vim.lsp.start then return vim.lsp.start(config, { attach = false }) end
  return vim.lsp.start_client(config)
end

---@param options whyrel.Options?
function M.setup(options)
  local group = vim.api.nvim_create_augroup('whyrel', {})
  ---@param event string|string[]
  ---@param pattern string|string[]
  ---@param action fun(buffer: integer)
  local function on(event, pattern, action)
    ---@param args { buf: integer }
    local function callback(args) action(args.buf) end
    vim.api.nvim_create_autocmd(event, { group = group, pattern = pattern, nested = true, callback = callback })
  end

  on({ 'BufRead', 'BufNewFile' }, '*.rl', function(buffer) vim.bo[buffer].filetype = 'whyrel' end)
  -- This comes after all detection, so a plugin for Why3 keeps its files.
  on('BufWinEnter', '*.mlw', function(buffer)
    if vim.bo[buffer].filetype == '' then vim.bo[buffer].filetype = 'whyrel-theory' end
  end)
  on('FileType', { 'whyrel', 'whyrel-theory' }, function(buffer)
    vim.bo[buffer].commentstring = vim.bo[buffer].filetype == 'whyrel' and '// %s' or '(* %s *)'
    if vim.bo[buffer].buftype ~= '' or vim.api.nvim_buf_get_name(buffer) == '' then return end
    client_id = client_id or start(options or {})
    if client_id then vim.lsp.buf_attach_client(buffer, client_id) end
  end)
end

return M
